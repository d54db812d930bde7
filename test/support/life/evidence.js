// What a correct monitor may believe of one fault of one drive. Where the promises leave it a choice, each outcome is
// kept as a view of its own. An alert is required if every view has it, and forbidden if none has.
import { FAULTS } from './faults.js';
import { GROWTH_HOURS } from './server.js';

/** Pending sectors may dip by this many and return. */
const DIP = 8;
const SLACK_HOURS = 2;

const upTo = (count) => Array.from({ length: count ?? 0 }, (_, i) => i + 1);

/** `read` and `accept` give the views that may follow. `shown` is the view before `accept` read the drive. */
const list = {
  empty: { seen: null, accepted: [] },
  read: ({ accepted }, seen) => [{ seen, accepted: accepted.filter((it) => seen.includes(it)) }],
  accept: (view, shown) => [
    { ...view, accepted: (view.seen ?? []).filter((it) => shown.seen?.includes(it)) },
  ],
  alerts: ({ seen, accepted }) => !!seen?.some((it) => !accepted.includes(it)),
  parts: ({ seen, accepted }) => seen.filter((it) => !accepted.includes(it)),
  lost: { accepted: [] },
};

const presence = {
  ...list,
  // Only a drive that is remembered can be missed.
  read: (view, seen) => (seen.length > 0 && (!view.seen || view.forgotten) ? [view] : list.read(view, seen)),
};

const count = {
  empty: { seen: null, accepted: 0, beforeDip: 0 },
  read({ accepted, beforeDip }, seen) {
    const afterFall = accepted - seen > DIP ? [seen, seen && seen + DIP] : [accepted, seen && accepted];
    return afterFall.map((accepted) => ({
      seen,
      accepted,
      beforeDip: Math.max(seen, Math.min(beforeDip, seen + DIP)),
    }));
  },
  accept(view, shown) {
    const taken = view.seen <= shown.beforeDip ? [view.seen, view.beforeDip] : [];
    const left = view.seen > shown.seen ? [view.accepted, Math.max(view.accepted, shown.seen)] : [];
    return [...taken, ...left].map((accepted) => ({ ...view, accepted: accepted ?? 0 }));
  },
  alerts: ({ seen, accepted }) => seen > accepted,
  parts: ({ seen }) => upTo(seen),
  lost: { accepted: 0 },
};

const rise = {
  empty: { seen: null, baseline: null, until: 0 },
  read(view, seen, { hour, clockError }) {
    if (view.baseline === null || seen <= view.baseline)
      return [{ ...view, seen, baseline: Math.max(seen, view.baseline), stale: false }];
    // A wrong date is corrected only when the drive is next checked.
    const lengths = [GROWTH_HOURS - SLACK_HOURS, clockError ? 2 * GROWTH_HOURS : GROWTH_HOURS + SLACK_HOURS];
    return lengths.map((hours) => ({ seen, baseline: seen, until: hour + hours }));
  },
  accept: (view, shown) => [view.seen > shown.seen ? view : { ...view, until: 0 }],
  alerts: ({ until }, hour) => hour < until,
  parts: ({ seen }) => upTo(seen),
  lost: { baseline: null },
};

export class Evidence {
  #kind;
  #views;
  #backup;

  /** `clock` has the `hour` and the `clockError`. */
  constructor(rule, clock) {
    this.clock = clock;
    this.#kind = { list, presence, count, rise }[FAULTS[rule].kind];
    this.#views = [this.#kind.empty];
    this.backUp();
  }

  get mustAlert() {
    return this.#views.every((view) => this.#alerts(view) && !view.forgotten);
  }

  get mayAlert() {
    return this.#views.some((view) => this.#alerts(view));
  }

  /** Nothing has shown it gone, though the state file may no longer know of it. */
  get stands() {
    return this.#views.every((view) => view.stale || this.#alerts(view));
  }

  get isRemembered() {
    return this.#views.every(({ seen, forgotten }) => seen !== null && !forgotten);
  }

  /** For each view that alerts: its heads, tests or codes, or the numbers up to its count. */
  get parts() {
    return this.#views.filter((view) => this.#alerts(view)).map(this.#kind.parts);
  }

  read(reading) {
    this.#follow((view) => this.#afterReading(view, reading));
  }

  /** `accept` reads the drive, and takes what had been shown before. Says whether that surely ended an alert. */
  accept(reading, succeeded) {
    let alerted = true;
    this.#follow((shown) =>
      this.#afterReading(shown, reading).flatMap((view) => {
        alerted &&= this.#alerts(view) && !view.stale;
        const isSure = succeeded && shown.seen !== null && !shown.forgotten;
        return isSure ? this.#kind.accept(view, shown) : [view, ...this.#kind.accept(view, view)];
      }),
    );
    return alerted && !this.mayAlert;
  }

  lose() {
    this.#follow((view) => [view, { ...view, ...this.#kind.lost, forgotten: true }]);
  }

  backUp() {
    this.#backup = this.#views;
  }

  restore() {
    const stale = this.#backup
      .filter((view) => !this.#views.includes(view))
      .map((view) => ({ ...view, stale: true }));
    this.#views = [...this.#views, ...stale];
  }

  #alerts(view) {
    return this.#kind.alerts(view, this.clock.hour);
  }

  #afterReading(view, reading) {
    if (!reading) return [view];
    return [...this.#kind.read(view, reading.value, this.clock), ...(reading.sure ? [] : [view])];
  }

  #follow(change) {
    this.#views = [
      ...new Map(this.#views.flatMap(change).map((view) => [JSON.stringify(view), view])).values(),
    ];
  }
}
