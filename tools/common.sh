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
