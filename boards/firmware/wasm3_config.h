// wasm3's settings on every board. Compile its sources, and ours that use it, with `-include` of this.
#pragma once

// The core is integer-only, and a float register would be spilled around every operation.
#define d_m3HasFloat 0
#define d_m3CodePageAlignSize 1024
#define d_m3MaxFunctionStackHeight 256
#define d_m3MaxConstantTableSize 120
#define d_m3MaxLinearMemoryPages 1
#define d_m3CascadedOpcodes 1
#define d_m3VerboseErrorMessages 0
