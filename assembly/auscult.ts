// The core's one import. Its module is named after this file.

/** Tells the profiler that a stage has ended. */
export declare function stageDone(stage: i32): void;
