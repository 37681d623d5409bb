/** The exit status when standard output cannot be written. A command for which 1 means more than failure changes it. */
export const brokenOutput = { exitCode: 1 };
