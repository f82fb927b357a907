#!/bin/bash
#SBATCH --job-name=check
#SBATCH --requeue
#SBATCH --open-mode=append
#
# Runs a sampled check, or any sweep, as a job array with one shard a task:
#
#   sbatch --array=0-15 --cpus-per-task=4 check.sbatch FOLDER [sweep] FLAGS...
#
# All nodes must see FOLDER. A task that is requeued or submitted again goes on
# from its checkpoint there. The last to finish writes result.json and result.txt.
# Set CHECK if the program is not on the PATH.
set -euo pipefail

fail() {
  echo "check.sbatch: $*" >&2
  exit 2
}

[[ $# -ge 2 && $1 != -* && $1 != sweep && -n ${SLURM_ARRAY_TASK_ID:-} ]] ||
  fail "use sbatch --array=0-15 check.sbatch FOLDER [sweep] FLAGS..."
folder=$1
shift
check=${CHECK:-check}
shards=$SLURM_ARRAY_TASK_COUNT
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))
((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1 == shards)) ||
  fail "the array has gaps: submit all of it, since finished shards are not run again"

# Slurm signals check too. Wait while it saves, rather than leave it behind.
trap 'exit 143' TERM

finished() { grep -qs '^  "complete": true' "$1"; }

# A verdict is no failure of the job, but stopping short is.
run() {
  local result=$1 code=0
  shift
  "$check" "$@" || code=$?
  [[ $code == [013] ]] || exit "$code"
  finished "$result" || fail "$result is unfinished: requeue this task, or submit the array again"
}

# -resume would fill in any flag that is left out, so compare them all here.
mkdir -p "$folder"
part=$folder/shard-$shard.json
study="$shards shards of$(printf ' %q' "$@")"
if [[ -e $part ]]; then
  [[ $(<"$folder/shard-$shard.flags") == "$study" ]] || fail "$folder holds another study: name a new folder"
  echo "Resuming shard $shard/$shards from $part, after ${SLURM_RESTART_COUNT:-0} requeues."
  keep=-resume
else
  echo "$study" >"$folder/shard-$shard.flags"
  keep=-results
fi
run "$part" "$@" -shard "$shard/$shards" -workers "${SLURM_CPUS_PER_TASK:-1}" "$keep" "$part"

parts=()
for ((i = 0; i < shards; i++)); do
  parts+=("$folder/shard-$i.json")
  finished "${parts[i]}" || exit 0
done

# The merge saves its traces where the shards saved theirs.
out=() previous=
for arg; do
  [[ $arg =~ ^--?out= ]] && out=("$arg")
  [[ $previous =~ ^--?out$ ]] && out=(-out "$arg")
  previous=$arg
done

# Two tasks may finish together. Each then moves the same result into place.
draft=$folder/.merge-$shard
rm -f "$draft.json"
run "$draft.json" merge ${out[@]+"${out[@]}"} -results "$draft.json" -- "${parts[@]}" >"$draft.txt"
mv "$draft.txt" "$folder/result.txt"
mv "$draft.json" "$folder/result.json"
echo "Merged $shards shards into $folder/result.json and $folder/result.txt."
