/**
 * The text of one report: trimmed lines, none blank. A paste may have lost its columns and its headings, so tables are
 * known by the shape of their rows. Every pattern is anchored to the start of a line, which keeps a search linear.
 */

export type Groups = (string | undefined)[];

/** smartctl's way of making a JSON key of a label. */
export const keyOf = (label: string): string => label.toLowerCase().replace(/[^a-z0-9]+/g, '_');

/** Decimal, or hex after `0x`. Undefined for anything else, such as the dashes that stand for no value. */
export function integer(text: string | undefined): number | undefined {
  const value = text ? Number(text) : NaN;
  return Number.isSafeInteger(value) ? value : undefined;
}

/** A pattern for whole rows, from its fields. Mail programs may have wrapped a row between any two. */
export const rowOf = (...fields: RegExp[]): RegExp =>
  new RegExp(`^${fields.map(({ source }) => source).join('\\s+')}`, 'gim');

/** The place of the first phrase that the text starts with. */
export function codeOf(text: string, phrases: readonly (string | RegExp | null)[]): number | undefined {
  const plain = text.toLowerCase().replace(/\s+/g, ' ');
  const code = phrases.findIndex((phrase) =>
    typeof phrase === 'string' ? plain.startsWith(phrase) : phrase?.test(plain),
  );
  return code < 0 ? undefined : code;
}

export const SELF_TEST_START = /^# ?\d{1,3} +\S/gm;

const LABELLED = /^([a-z][^:=\n]{1,60})[:=] *(.*)/gim;

export class Listing {
  private labels?: Map<string, string>;

  constructor(readonly text: string) {}

  /** Each `label: value` and `label = value`, in order. */
  pairs(): [label: string, value: string][] {
    return this.rows(LABELLED).map(([label = '', value = '']) => [label.trimEnd(), value]);
  }

  /** The first value under a label, given as a key. */
  field(key: string): string | undefined {
    this.labels ??= new Map(
      this.pairs()
        .reverse()
        .map(([label, value]) => [keyOf(label), value]),
    );
    return this.labels.get(key);
  }

  /** The number that a value starts with. */
  number(key: string): number | undefined {
    return integer(/^-?\d+/.exec(this.field(key) ?? '')?.[0]);
  }

  has(pattern: RegExp): boolean {
    return pattern.test(this.text);
  }

  /** The groups of the first match; none if there is no match. */
  match(pattern: RegExp): Groups {
    return pattern.exec(this.text)?.slice(1) ?? [];
  }

  rows(pattern: RegExp): Groups[] {
    const rows: Groups[] = [];
    pattern.lastIndex = 0;
    for (let match; (match = pattern.exec(this.text));) rows.push(match.slice(1));
    return rows;
  }

  /** How many lines start as a row does, and are not one. */
  misfits(start: RegExp, row: RegExp): number {
    const sticky = new RegExp(row, 'imy');
    return Array.from(this.text.matchAll(start)).filter(({ index }) => {
      sticky.lastIndex = index;
      return !sticky.test(this.text);
    }).length;
  }

  /** From a heading, up to the next line that matches `end`. */
  from(heading: RegExp, end?: RegExp): Listing | undefined {
    const start = this.text.search(heading);
    if (start < 0) return undefined;
    const body = this.text.indexOf('\n', start) + 1;
    const length = end && body > 0 ? this.text.slice(body).search(end) : -1;
    return new Listing(this.text.slice(start, length < 0 ? undefined : body + length));
  }

  /** One listing from each heading to the next. */
  split(heading: RegExp): Listing[] {
    const starts = Array.from(this.text.matchAll(heading), ({ index }) => index);
    return starts.map((start, i) => new Listing(this.text.slice(start, starts[i + 1])));
  }
}
