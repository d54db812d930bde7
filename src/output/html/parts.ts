/** What the overview and a drive's own part both show. */
import type { Severity, Verdict } from '../../health/finding.js';
import type { Trend } from '../../history/trend.js';
import type { Summarised } from '../summary.js';
import { markup, type Content, type Markup } from './markup.js';

export interface PageDrive extends Summarised {
  /** Null unless `check` has a history of it. */
  trend: Trend | null;
  /** The one that the rule applies. */
  temperatureLimit: number;
}

/** A drive, with what the page calls it and the anchor of its own part, if it has one. */
export type Shown = PageDrive & { name: string; anchor: string | null };

/** The terminal's markers: colour is never the only signal. */
export const SIGNS: Record<Verdict, string> = { critical: '!!', warning: '!', unknown: '?', ok: '' };

export const badge = (level: Verdict | Severity): Markup =>
  markup`<b class="badge ${level}">${level.toUpperCase()}</b>`;

export const hrefOf = ({ anchor }: Shown): Content => anchor !== null && markup` href="#${anchor}"`;

export const linkTo = (drive: Shown): Markup =>
  drive.anchor === null ? markup`${drive.name}` : markup`<a${hrefOf(drive)}>${drive.name}</a>`;
