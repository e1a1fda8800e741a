# Sourced by the scripts that build with other compilers or for other platforms.
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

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

# Usage: platform_drivers quick|all
platform_drivers() { echo fit-files fuzz-core $([ "$1" = quick ] || echo fuzz-text); }

# Usage: run_drivers FOLDER quick|all [EMULATOR]...
# Runs another platform's builds of those.
run_drivers() {
  local folder=$1 extent=$2
  shift 2
  install_roguetail
  LC_ALL=C.UTF-8 Rscript "$root/tools/drivers/fit-files.R" "$@" "$folder/fit-files.exe"
  if [ "$extent" = quick ]; then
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

# What is slow to fetch is kept here.
trees="${XDG_CACHE_HOME:-$HOME/.cache}/roguetail"
