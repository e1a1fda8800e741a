# Sourced by the scripts here. They build into .rlib, so the user's own library is left alone.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
mkdir -p "$root/.rlib"
export R_LIBS="$root/.rlib${R_LIBS:+:$R_LIBS}"
export MAKEFLAGS="${MAKEFLAGS:--j2}"

# Installs those of the named Debian packages that exist and are missing.
apt_install() {
  command -v apt-get >/dev/null || return 0
  local sudo="" missing=() available=() name
  for name in "$@"; do
    dpkg-query -W -f='${Status}' "$name" 2>/dev/null | grep -q 'ok installed' || missing+=("$name")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if [ "$(id -u)" -ne 0 ]; then
    command -v sudo >/dev/null || { echo "Cannot install ${missing[*]} without root." >&2; return 0; }
    sudo=sudo
  fi
  echo "Installing ${missing[*]}" >&2
  $sudo apt-get update -qq
  for name in "${missing[@]}"; do
    if apt-cache show "$name" >/dev/null 2>&1; then available+=("$name"); fi
  done
  [ ${#available[@]} -gt 0 ] || return 0
  $sudo env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${available[@]}" >/dev/null
}

# Installs the commands that are missing. Each has a Debian package of the same name.
need_commands() {
  local missing=() name
  for name in "$@"; do command -v "$name" >/dev/null || missing+=("$name"); done
  [ ${#missing[@]} -eq 0 ] || apt_install "${missing[@]}"
}

# Takes DESCRIPTION fields and names of R packages. Debian's builds come first: they are quick.
need_r_packages() {
  local missing
  missing=$(Rscript "$root/tools/packages.R" list "$root" "$@")
  [ -n "$missing" ] || return 0
  apt_install r-base-dev $(for name in $missing; do echo "r-cran-${name,,}"; done)
  Rscript "$root/tools/packages.R" install "$root" "$@"
}

# extRemes, whose data the tests use, would else take RcppArmadillo and a newer Rcpp from CRAN.
need_suggested() {
  need_r_packages Imports LinkingTo RcppArmadillo
  need_r_packages Suggests
}

# Changes whenever the installed package would.
source_digest() {
  (cd "$root" && R --version && find DESCRIPTION NAMESPACE configure R inst man src -type f \
    ! -name '*.o' ! -name '*.so' ! -name Makevars ! -path 'src/units/*' | LC_ALL=C sort | xargs cksum) | cksum
}

install_roguetail() {
  local stamp="$root/.rlib/roguetail/source-digest" digest
  command -v g++ >/dev/null && command -v make >/dev/null || apt_install r-base-dev
  need_r_packages Imports LinkingTo
  digest=$(source_digest)
  [ "$(cat "$stamp" 2>/dev/null)" != "$digest" ] || return 0
  echo "Building roguetail (a few minutes, the first time)" >&2
  R CMD INSTALL -l "$root/.rlib" "$root" >"$root/.rlib/install.log" 2>&1 ||
    { cat "$root/.rlib/install.log" >&2; return 1; }
  echo "$digest" >"$stamp"
}

# A folder that is removed when the script ends.
make_work() {
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
}

# Usage: build_drivers FOLDER "DRIVER..." COMPILER [FLAG]...
# Compiles the core without R, and links each of those in tools/drivers with it.
build_drivers() {
  local folder=$1 drivers=$2 name eigen boost
  shift 2
  need_r_packages LinkingTo
  eigen=$(Rscript -e 'cat(system.file("include", package = "RcppEigen"))')
  boost=$(Rscript -e 'cat(system.file("include", package = "BH"))')
  mkdir -p "$folder/include"
  # Debian's BH leaves Boost to the system, whose other headers a cross-compiler must not see.
  ln -s "${boost:-/usr/include}/boost" "$folder/include/boost"
  (cd "$root" && ./configure)
  (
    cd "$folder"
    {
      find "$root/src/units" -name '*.cpp' ! -name bindings.cpp
      for name in $drivers; do echo "$root/tools/drivers/$name.cpp"; done
    } | xargs -d '\n' -P 2 -n 1 "$@" -std=c++17 -pthread -I"$root/src" -isystem "$eigen" \
      -isystem include -c
    mkdir mains
    for name in $drivers; do mv "$name.o" mains; done
    for name in $drivers; do "$@" -pthread "mains/$name.o" ./*.o -o "$name.exe"; done
  )
}

# Usage: run_drivers FOLDER quick|all [EMULATOR]...
# Runs another platform's builds of `platform_drivers`.
platform_drivers="fit-files fuzz-core fuzz-text"
run_drivers() {
  local folder=$1 depth=$2
  shift 2
  install_roguetail
  LC_ALL=C.UTF-8 Rscript "$root/tools/drivers/fit-files.R" "$@" "$folder/fit-files.exe"
  if [ "$depth" = quick ]; then
    "$@" "$folder/fuzz-core.exe" threads
  else
    "$@" "$folder/fuzz-core.exe"
    "$@" "$folder/fuzz-text.exe"
  fi
}

# Usage: install_copy LIBRARY MAKEVARS_LINE...
# Installs roguetail with other compiler settings, and leaves the objects in src alone.
install_copy() {
  local library=$1 source
  shift
  source=$(mktemp -d "$work/source.XXXX")
  cp -r "$root"/{DESCRIPTION,NAMESPACE,configure,R,inst,man,src} "$source"
  find "$source/src" \( -name '*.o' -o -name '*.so' \) -delete
  printf '%s\n' "$@" >"$source.mk"
  mkdir -p "$library"
  R_MAKEVARS_USER="$source.mk" R CMD INSTALL --no-test-load -l "$library" "$source" \
    >"$work/install.log" 2>&1 || { cat "$work/install.log" >&2; return 1; }
}

# Usage: debian_tree FOLDER ARGUMENT...
# Makes a Debian system in FOLDER by mmdebstrap, unless an earlier run has.
debian_tree() {
  local folder=$1
  shift
  [ ! -d "$folder" ] || return 0
  need_commands mmdebstrap
  rm -rf "$folder.part"
  mkdir -p "$(dirname "$folder")"
  mmdebstrap --quiet "$@" "$folder.part"
  mv "$folder.part" "$folder"
}

# Debian's names for the R packages in some DESCRIPTION fields, parted by commas.
debian_names() {
  Rscript "$root/tools/packages.R" debian "$root" "$@" | xargs apt-cache show 2>/dev/null |
    sed -n 's/^Package: //p' | sort -u | paste -sd,
}

trees="${XDG_CACHE_HOME:-$HOME/.cache}/roguetail"
