/* Everything in the RAM of QEMU's `sim` machine, which starts zeroed. */
ENTRY(_start)
SECTIONS {
  . = 0x60000000;
  .text : { *(.literal .text .literal.* .text.*) }
  .data ALIGN(16) : { *(.rodata .rodata.* .data .data.*) }
  .bss ALIGN(16) : { *(.bss .bss.* COMMON) }
  stack_limit = ALIGN(16);
  stack_top = stack_limit + 64K;
}
