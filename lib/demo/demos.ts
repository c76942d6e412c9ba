import { ergastTour, writeErgastDemo } from './ergast';
import { openF1Tour, writeOpenF1Demo } from './openf1';

export interface TourStop {
  readonly title: string;
  readonly sql: string;
}

export interface Demo {
  readonly pipeline: string;
  /** What the sample files hold, as a phrase. */
  readonly contents: string;
  /** Writes the same files each time. */
  readonly write: (landing: string) => Promise<void>;
  readonly tour: readonly TourStop[];
}

export const DEMOS: readonly [Demo, ...Demo[]] = [
  { pipeline: 'openf1', contents: 'three invented race weekends', write: writeOpenF1Demo, tour: openF1Tour },
  { pipeline: 'ergast', contents: 'two invented seasons', write: writeErgastDemo, tour: ergastTour },
];
