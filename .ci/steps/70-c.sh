# The C forwarder on the host and on emulated microcontrollers, the C library, and their two guides.
. .ci/lib/editors.sh
. .ci/lib/examples.sh
need_packages avr-libc cmake gcc-arm-none-eabi gcc-avr qemu-system-arm simavr

cargo test --workspace --locked --test devices -- --ignored --nocapture
PATH=$(realpath "${CARGO_TARGET_DIR:-target}/debug"):$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CMAKE_BUILD_TYPE=Debug CFLAGS="-std=c99 -pedantic -Wall -Wextra -Wconversion -Werror"

gcc $CFLAGS -fsyntax-only -I crates/forward/include tests/fuzz/forwarder.c

eval "$(examples docs/devices.md sh "$scratch")"
examples docs/devices.md c "$scratch" >"$scratch/firmware/main.c"
for compiler in "arm-none-eabi-gcc -mcpu=cortex-m0 -ffreestanding" "avr-gcc -mmcu=atmega328p"; do
    $compiler $CFLAGS -Os -c "$scratch/firmware/main.c" -o "$scratch/main.o"
done

eval "$(examples docs/c.md sh "$scratch")"
examples docs/c.md c "$scratch" | gcc $CFLAGS -fsyntax-only -I "$scratch/domc/include" -x c -
ours=$("$scratch/route/route" "$scratch/hall.routes" dock 3.5,17 | tail -n 1)
theirs=$(domc route "$scratch/hall.routes" dock 3.5,17 --taut --json | grep -oP '"length":\K[0-9.]+')
[ "$ours" = "$(LC_ALL=C printf 'length %.3f' "$theirs")" ]

cmake -S crates/ffi/tests -B "$scratch/tests" -DCMAKE_PREFIX_PATH="$scratch/domc"
cmake --build "$scratch/tests"
ctest --test-dir "$scratch/tests" --output-on-failure
