export interface JobProgress {
  message: string;
  /** How much of the whole job is done, from 0 to 1, where that is known. */
  fraction?: number;
}

export type ReportProgress = (progress: JobProgress) => void;
