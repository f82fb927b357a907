#!/bin/bash
#SBATCH --job-name=check
#SBATCH --requeue
#SBATCH --open-mode=append
#
# Runs a sampled check, or any sweep, as a job array with one shard a task:
#
#   sbatch --array=0-15 --cpus-per-task=4 check.sbatch FOLDER [sweep] FLAGS...
#
# All nodes must see FOLDER. A task that is requeued or submitted again, alone or
# with others, goes on from its checkpoint there. The last to finish writes
# result.json and result.txt, and what -csv, -html and -results ask for.
# Set CHECK if the program is not on the PATH.
set -euo pipefail
shopt -s nocasematch nullglob

fail() {
  echo "check.sbatch: $*" >&2
  exit 2
}

[[ $# -ge 2 && $1 != -* && $1 != sweep && -n ${SLURM_ARRAY_TASK_ID:-} ]] ||
  fail "use sbatch --array=0-15 check.sbatch FOLDER [sweep] FLAGS..."
folder=$1
shift
check=${CHECK:-check}

# The outputs are those of the whole study, so they go to the merge and not to a shard.
flags=() out=counterexamples/found html='' copy='' csv=''
while (($# > 0)); do
  if [[ $1 =~ ^(--?(out|html|results))=(.*)$ ]]; then
    set -- "${BASH_REMATCH[1]}" "${BASH_REMATCH[3]}" "${@:2}"
  fi
  case $1 in
    -out | --out) out=${2:?"$1 needs a folder"} && shift ;;
    -html | --html) html=${2:?"$1 needs a file"} && shift ;;
    -results | --results) copy=${2:?"$1 needs a file"} && shift ;;
    -csv | --csv | -csv=true | --csv=true) csv=yes ;;
    -json | --json) ;;
    -shard* | --shard* | -resume* | --resume*) fail "leave out $1: the array and the folder take its place" ;;
    *) flags+=("$1") ;;
  esac
  shift
done
[[ -z $csv || ${flags[0]:-} == sweep ]] || fail "-csv is for the rows of a sweep: leave it out, and read result.json"

# The first array to use a folder fixes how the study is split. A later one may be any part of it.
mkdir -p "$folder"
scratch=$folder/.task-${SLURM_JOB_ID:-0}-$$
trap 'rm -f "$scratch".*' EXIT
parts=("$folder"/shard-*.json)
if [[ ! -e $folder/array ]]; then
  first=$SLURM_ARRAY_TASK_MIN shards=$SLURM_ARRAY_TASK_COUNT
  if ((${#parts[@]} > 0)); then
    # The folder is older than that record, but each shard says how many there are.
    shards=$(sed -n 's|^ *"shard": "[0-9]*/\([0-9]*\)".*|\1|p' "${parts[0]}" | sed -n 1p)
    ((shards == SLURM_ARRAY_TASK_COUNT)) || first=0
  elif ((SLURM_ARRAY_TASK_MAX - first + 1 != shards)); then
    fail "the array has gaps: start a study with a whole one, such as --array=0-15"
  elif [[ -e $folder/result.txt || -e $folder/result.csv ]]; then
    fail "$folder holds results that are not this study's: name a new folder"
  fi
  echo "$first $((first + shards - 1))" >"$scratch.array"
  mv -n "$scratch.array" "$folder/array" || true # another task was first
fi
read -r first last <"$folder/array"
((first <= SLURM_ARRAY_TASK_MIN && SLURM_ARRAY_TASK_MAX <= last)) ||
  fail "$folder holds a study with --array=$first-$last: submit those tasks or some of them, or name a new folder"
shards=$((last - first + 1)) shard=$((SLURM_ARRAY_TASK_ID - first))

# Slurm signals check too. Wait while it saves, rather than leave it behind.
trap 'exit 143' TERM

finished() { grep -qs '^  "complete": true' "$1"; }

# A verdict is no failure of the job.
run() {
  local code=0
  "$check" "$@" || code=$?
  [[ $code == [013] ]] || exit "$code"
}

part=$folder/shard-$shard.json
if [[ -e $part ]]; then
  echo "Resuming shard $shard/$shards from $part, after ${SLURM_RESTART_COUNT:-0} requeues."
elif ((${#parts[@]} > 0)); then
  # check refuses the flags of another study, but only if it has a file to compare them with.
  other=${parts[0]##*shard-}
  cp "${parts[0]}" "$scratch.json"
  (run "${flags[@]}" -out "$out" -shard "${other%.json}/$shards" -results "$scratch.json" -timeout 1ns >/dev/null 2>"$scratch.log") ||
    fail "$folder holds another study, or a flag is wrong: $(<"$scratch.log")"
fi
run "${flags[@]}" -out "$out" -shard "$shard/$shards" -workers "${SLURM_CPUS_PER_TASK:-1}" -results "$part"
finished "$part" || fail "$part is unfinished: requeue this task, or submit it again with --array=$SLURM_ARRAY_TASK_ID"

parts=()
for ((i = 0; i < shards; i++)); do
  parts+=("$folder/shard-$i.json")
  finished "${parts[i]}" || exit 0
done

# Two tasks may finish together. Each then moves the same result into place.
result=$folder/result.json
run merge -out "$out" -results "$result" -- "${parts[@]}" >"$scratch.txt"
finished "$result" || fail "the merge was cut short: submit any task again"
mv "$scratch.txt" "$folder/result.txt"
if [[ -n $csv$html$copy ]]; then
  run merge -out "$out" ${csv:+-csv} ${html:+-html "$html"} ${copy:+-results "$copy"} -- "$result" >"$scratch.csv"
  [[ -z $csv ]] || mv "$scratch.csv" "$folder/result.csv"
fi
echo "Merged $shards shards into $result, $folder/result.txt${csv:+, $folder/result.csv}${html:+, $html}${copy:+, $copy}."
