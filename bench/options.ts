export interface Options {
  /** Each benchmark's runs last a multiple of this. */
  seconds: number;
  /** The size of a fleet. `scale` also has one ten times as large. */
  agents: number;
  /** For `storage`, the certificates to issue. For `scale`, the history of its smaller fleet. */
  records: number | undefined;
  /** For `compare`, `scale` and `versus`: how often the sides alternate. */
  rounds: number | undefined;
  /** For `compare`: only the plain route against cfssl. */
  plainOnly: boolean;
  /** For `quick`: calls at once, unless `rate` gives calls a second. */
  concurrency: number;
  rate: number | undefined;
  /** For `quick`: the file for one worker's CPU profile. */
  profile: string | undefined;
  /** For `versus`: the other built checkout. */
  against: string | undefined;
}
