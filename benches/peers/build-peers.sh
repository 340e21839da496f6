#!/usr/bin/env bash
# Builds GMP, MPFR and FLINT, tuned for this processor, into the folder given (default: target/peers).
#
# The sources are the ones inside the gmp-mpfr-sys and flint3-sys crates. Those crates' own build scripts
# are not used: they make a "fat" GMP, and GMP's and FLINT's processor detection falls back to generic
# code on processors newer than they are, or virtual ones, without a word.
# Needs a C compiler, make, m4, autoconf, automake and libtool.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
prefix=$(mkdir -p "${1:-$here/target/peers}" && cd "${1:-$here/target/peers}" && pwd)
[ -e "$prefix/done" ] && exit 0

has() { grep -qw "$1" /proc/cpuinfo; }
if has AuthenticAMD && has vaes; then
  gmp_cpu=zen3 flint_cpu=zen3
  has avx512f && gmp_cpu=zen4 flint_cpu=zen4
elif has AuthenticAMD && has clwb; then
  gmp_cpu=zen2 flint_cpu=zen2
elif has GenuineIntel && has avx512ifma; then
  gmp_cpu=icelake flint_cpu=icelake_server
else
  gmp_cpu= flint_cpu=
fi
target() { [ -z "$1" ] || echo "--build=$1-pc-linux-gnu"; }

work=$prefix/sources
mkdir -p "$work/src" && cd "$work" && touch src/lib.rs
cat > Cargo.toml <<TOML
[package]
name = "sources"
edition = "2024"
[dependencies]
gmp-mpfr-sys = "=1.7.1"
flint3-sys = "=3.6.1"
[workspace]
TOML
cargo vendor --quiet --respect-source-config vendor > /dev/null

# With AVX-512 on, GCC runs out of registers for the inline assembly of two of FLINT's files. The second
# `make` builds just those without it.
build() {
  (cd "$1" && shift && sh ./configure --prefix="$prefix" --disable-shared --enable-static --with-pic "$@" &&
    { make -k -j"$(nproc)" || make _CFLAGS="-O3 -march=native -mno-avx512f"; } && make install) >> "$prefix/build.log" 2>&1
}
find vendor -type f -exec chmod +x {} + -exec touch -r Cargo.toml {} +
build vendor/gmp-mpfr-sys/gmp-* $(target "$gmp_cpu") CFLAGS="-O2 -march=native"
build vendor/gmp-mpfr-sys/mpfr-* --with-gmp="$prefix" CFLAGS="-O2 -march=native"
build vendor/gmp-mpfr-sys/mpc-* --with-gmp="$prefix" --with-mpfr="$prefix" # only for Rival to link
(cd vendor/flint3-sys/flint && sh ./bootstrap.sh) >> "$prefix/build.log" 2>&1
build vendor/flint3-sys/flint $(target "$flint_cpu") --with-gmp="$prefix" --with-mpfr="$prefix" \
  CFLAGS="-O3 -march=native"

if has avx2 && has adx; then
  for feature in FLINT_HAVE_FFT_SMALL FLINT_HAVE_ASSEMBLY_x86_64_adx; do
    grep -q "^#define $feature" "$prefix/include/flint/flint-config.h" ||
      { echo "FLINT was built without $feature; see $prefix/build.log" >&2; exit 1; }
  done
fi
rm -rf "$work"
touch "$prefix/done"
