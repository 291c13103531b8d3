// Entry, calls to the simulator, and the divisions that the lx106's libgcc leaves to a ROM.
  .text
  .literal_position

  .macro function name
  .align 4
  .global \name
\name:
  .endm

function _start
  movi a1, stack_top
  call0 main
  mov a3, a2
  movi a2, 1 // exit
  simcall

function simulator_call
  simcall
  ret

// The ESP32 and the simulated core divide in hardware, but the lx106's assembler does not know how.
  .macro division name, opcode
function \name
  .byte 0x30, 0x22, \opcode // a2 = a2 op a3
  ret
  .endm

  division __udivsi3, 0xc2
  division __divsi3, 0xd2
  division __umodsi3, 0xe2
  division __modsi3, 0xf2
