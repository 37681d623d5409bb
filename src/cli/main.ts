#!/usr/bin/env node
// Import nothing else here: a static import would load before the signals are handled. Commands are in commands.ts.
import { endOnSignalsAsInit, keepDebuggerClosed, surviveEarlyHangUp } from "./signals.js";

keepDebuggerClosed();
endOnSignalsAsInit();
surviveEarlyHangUp(process.argv.slice(2));
await import("./program.js");
