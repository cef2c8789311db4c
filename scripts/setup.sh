# Shared by the scripts: finding FreeCAD, and installing what is missing on Debian and Ubuntu.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# The first of these commands that exists, on the PATH or in FreeCAD's folder on macOS.
first_command() {
  local name
  for name; do
    PATH=$PATH:/Applications/FreeCAD.app/Contents/Resources/bin command -v "$name" && return
  done
  return 1
}

find_freecad() { first_command "${FREECAD:-freecad}" FreeCAD; }

# Install those of the Debian packages that are missing. Elsewhere, fail and name them.
require_packages() {
  local name missing=() as_root=()
  if ! command -v apt-get >/dev/null; then
    echo "Please install your system's equivalents of: $*" >&2
    return 1
  fi
  for name; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$name" 2>/dev/null) == installed ]] ||
      missing+=("$name")
  done
  ((${#missing[@]})) || return 0
  echo "Not installed: ${missing[*]}. Installing with apt." >&2
  ((EUID == 0)) || as_root=(sudo)
  # One unreachable source need not stop the install.
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# FreeCAD with the Python packages of the workbench. One that apt did not install is used as it is.
require_freecad() {
  local found
  if found=$(find_freecad); then
    dpkg-query -S "$(readlink -f "$found")" &>/dev/null || return 0
  else
    echo "FreeCAD was not found. MechSyn needs 0.20.2 or later, from freecad.org or apt." >&2
  fi
  require_packages freecad freecad-python3 python3 python3-pivy python3-numpy python3-scipy \
    python3-matplotlib libgl1-mesa-dri fonts-dejavu-core
}

# All that the tests need.
require_test_tools() {
  require_freecad
  if command -v apt-get >/dev/null; then
    require_packages python3-pytest python3-hypothesis python3-ezdxf python3-pip python3-venv \
      python3-setuptools python3-wheel git xvfb xauth
  elif ! "${PYTHON:-python3}" -c 'import pytest, hypothesis, ezdxf' || ! command -v xvfb-run; then
    echo "Please install xvfb, and pytest, hypothesis and ezdxf for FreeCAD's Python." >&2
    echo "Set PYTHON to that Python, and FREECAD_LIB to the folder of FreeCAD.so." >&2
    return 1
  fi
}
