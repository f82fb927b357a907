#!/bin/bash
# Builds an archive for each platform, and their checksums:
#
#   scripts/release.sh v1.2.3 [FOLDER]
#
# FOLDER is dist in the checkout unless given. Set PLATFORMS, as in
# PLATFORMS="linux/amd64 linux/riscv64", to build others. Needs go, tar and zip.
set -euo pipefail

version=${1:-}
if [[ $# -gt 2 || ! $version =~ ^v[0-9]+\.[0-9]+\.[0-9]+(-[0-9A-Za-z.-]+)?$ ]]; then
  echo "release.sh: give a version, as in scripts/release.sh v1.2.3 [FOLDER]" >&2
  exit 2
fi
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${2:-$root/dist}"
dist=$(cd "${2:-$root/dist}" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

mkdir "$stage/archives"
# The program embeds libraries and fonts whose licences must travel with it.
(cd "$root" && go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/check) |
  sort -u | cat - <(echo "Go $(go env GOROOT)") | while read -r module dir; do
  for licence in "$dir"/{LICEN[CS]E,COPYING}*; do
    if [[ -f $licence ]]; then printf '\n==== %s: %s\n\n%s\n' "$module" "${licence##*/}" "$(<"$licence")"; fi
  done
done >"$stage/THIRD-PARTY.txt"
for platform in ${PLATFORMS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64}; do
  os=${platform%/*} arch=${platform#*/}
  name=fairgossip-$version-$os-$arch
  echo "Building $name"
  mkdir "$stage/$name"
  cd "$root"
  # Without cgo the program needs no library beyond the system's own.
  CGO_ENABLED=0 GOOS=$os GOARCH=$arch \
    go build -trimpath -ldflags "-s -w -X main.version=$version" -o "$stage/$name/" ./cmd/check
  shopt -s nullglob
  tar -cf - README* LICENSE* docs counterexamples/known scripts/check.sbatch | tar -xf - -C "$stage/$name"
  cd "$stage"
  cp THIRD-PARTY.txt "$name"
  if [[ $os == windows ]]; then
    zip -qr "archives/$name.zip" "$name"
  else
    tar -czf "archives/$name.tar.gz" "$name"
  fi
done

cd "$stage/archives"
if command -v sha256sum >/dev/null; then sum=(sha256sum); else sum=(shasum -a 256); fi
"${sum[@]}" fairgossip-* >SHA256SUMS
mv ./* "$dist"
echo "The archives and SHA256SUMS are in $dist"
