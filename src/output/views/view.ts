import { grouped } from '../../common/text.js';
import type { Identity } from '../../drive/identity.js';
import type { Surroundings } from '../../drive/surroundings.js';
import type { Finding } from '../../health/finding.js';
import type { Page } from '../page.js';

export interface Context {
  identity: Identity | null;
  surroundings: Surroundings;
  /** What the rules say of the drive. A view marks what these point at, and judges nothing itself. */
  findings: Finding[];
  /** Part of a report: show what matters, in a few lines. */
  brief: boolean;
  /** False if the data is damaged: show it, but draw no conclusion from it. */
  sound: boolean;
}

export type View<Data> = (page: Page, data: Data, context: Context) => void;

/** Shows the first few of a long list through `show`, and says how to get the rest. */
export function firstOf<T>(
  page: Page,
  items: T[],
  most: number,
  rest: string,
  show: (items: T[]) => void,
): void {
  show(items.slice(0, most));
  if (items.length > most) page.say(`${grouped(items.length - most)} more with ${rest}.`, 'quiet');
}
