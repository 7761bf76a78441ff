/* QEMU starts with RAM cleared, and the programs have no other initial values. */
MEMORY {
    flash (rx) : ORIGIN = 0, LENGTH = 256K
    ram (rw) : ORIGIN = 0x20000000, LENGTH = 16K
}
SECTIONS {
    .text : { LONG(ORIGIN(ram) + LENGTH(ram)) KEEP(*(.vectors)) *(.text* .rodata*) } > flash
    .bss : { *(.bss*) } > ram
    .data : { *(.data*) } > ram
    ASSERT(SIZEOF(.data) == 0, "nothing would copy .data")
}
