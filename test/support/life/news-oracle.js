// What `check --changes` must and must not tell, given the evidence and what the user has heard.
import { Evidence } from './evidence.js';
import { FAULTS } from './faults.js';

const DAY = 24;
/** A wrong clock, once put right, may move a date by a check or two. */
const SLACK_HOURS = 3;
const SEVERITIES = ['unknown', 'warning', 'critical'];

const reminderHours = (severity) => (severity === 'critical' ? DAY : 7 * DAY);

/** One fault of one drive. */
export class Topic {
  /** Whether the user takes it to stand: yes, no or maybe. */
  told = 'no';
  /** The parts and the severity that need no telling again, and the parts that may ever have been told. */
  #known = new Set();
  #severity = -1;
  #perhapsKnown = new Set();
  /** Since the last delivery: it may have been news, it must have been, it may have ended, a mail was held up. */
  #mayBeNews = false;
  #isOwed = false;
  #mayHaveEnded = false;
  #isHeldUp = false;
  /** Hours. */
  #perhapsGoneSince = null;
  #goneSince = null;
  #lastCleared = -Infinity;
  #lastRaised = -Infinity;

  constructor(drive, rule, clock) {
    Object.assign(this, { drive, rule, clock, evidence: new Evidence(rule, clock) });
  }

  /** After any command. */
  observe() {
    if (!this.evidence.stands) this.#mayHaveEnded = true;
    if (this.evidence.mayAlert) this.#goneSince = null;
  }

  /** The user ran `accept` on its drive. That shows the drive's findings, so what has gone need not be told. */
  accept(reading, isIncluded, succeeded) {
    const ended = isIncluded ? this.evidence.accept(reading, succeeded) : this.evidence.read(reading);
    if (!isIncluded && this.evidence.mustAlert) return;
    if (isIncluded) this.#isOwed = false;
    this.#startAfresh(!this.#isHeldUp && (ended || this.told === 'no') ? 'no' : 'maybe');
    this.#lastCleared = -Infinity;
  }

  /** A `check --changes` has covered it. */
  gather({ mailFails, state }) {
    const { mustAlert, mayAlert, stands, parts } = this.evidence;
    const { toldDaily } = FAULTS[this.rule];
    const exceeds = (known) => (view) => view.some((part) => !known.has(part));
    if (mayAlert && (this.told !== 'yes' || parts.some(exceeds(this.#known)))) this.#mayBeNews = true;
    const isWorse = !toldDaily && parts.every(exceeds(this.#perhapsKnown));
    if (mustAlert && (this.told === 'no' || isWorse)) this.#isOwed = true;

    for (const part of parts.flat()) this.#perhapsKnown.add(part);
    this.#perhapsGoneSince = stands ? null : (this.#perhapsGoneSince ?? this.clock.hour);
    if (mayAlert || state === 'unusable') this.#goneSince = null;
    else this.#goneSince ??= this.clock.hour;
    if (!mailFails) return;
    this.#isHeldUp = true;
    if (this.told === 'no' ? mayAlert : !stands) this.#startAfresh('maybe');
  }

  /** A run has delivered all its news, of which `items` are on this topic. */
  hear(items, { isCovered, isMail }, complain) {
    const { hour } = this.clock;
    const { mustAlert, stands, parts } = this.evidence;
    const raised = items.find(({ change }) => change === 'new' || change === 'worse');
    const cleared = items.some(({ change }) => change === 'cleared');
    const named = items.some(({ change }) => change !== 'cleared');

    if (cleared) {
      if (stands && (!this.#mayHaveEnded || (isCovered && !named))) complain('cleared while it stands', this);
      else if (this.told === 'no') complain('cleared though accepted or never told', this);
      else if (hour - this.#lastCleared < DAY - SLACK_HOURS) complain('cleared twice in a day', this);
      this.#lastCleared = this.#isHeldUp ? -Infinity : (this.#perhapsGoneSince ?? -Infinity);
    }
    if (raised) {
      const severity = SEVERITIES.indexOf(raised.severity);
      if (!this.#mayBeNews && severity <= this.#severity) complain('told again though no worse', this);
      if (FAULTS[this.rule].toldDaily && this.told === 'yes' && hour - this.#lastRaised < DAY - SLACK_HOURS)
        complain('told twice in a day', this);
      this.#severity = Math.max(this.#severity, severity);
      this.#lastRaised = this.#isHeldUp ? -Infinity : hour;
    }
    if (isCovered && this.#isOwed && !raised) complain('not told', this);
    else if (isCovered && mustAlert && isMail && !named) complain('left out of a mail', this);

    if (cleared) this.#startAfresh(named ? 'maybe' : 'no');
    else if (named) this.told = this.#isHeldUp && !mustAlert ? 'maybe' : 'yes';
    if (isCovered || raised) this.#isOwed = false;
    if (!isCovered) return;

    if (this.told === 'yes' && hour - (this.#goneSince ?? hour) > DAY + SLACK_HOURS)
      complain('never cleared', this);
    if (mustAlert && (raised || !FAULTS[this.rule].toldDaily))
      for (const part of parts[0]) if (parts.every((view) => view.includes(part))) this.#known.add(part);
    this.#mayBeNews = this.#isHeldUp = false;
    this.#mayHaveEnded = !stands;
  }

  #startAfresh(told) {
    this.told = told;
    this.#known.clear();
    this.#severity = -1;
    this.#lastRaised = -Infinity;
  }
}

/** The mails as a whole: reminders come when they are due and not before, and hddlog's own troubles do not flood. */
export class Inbox {
  /** By drive. */
  #lastMail = new Map();
  #heard = [];

  hear({ news, alerts, drives }, topics, hour, complain) {
    const earlier = ({ drive, rule }) => this.#heard.filter((it) => it.drive === drive && it.rule === rule);
    const isDue = (item) =>
      hour - (earlier(item).at(-1)?.hour ?? -Infinity) >= reminderHours(item.severity) - SLACK_HOURS;
    if (news.length > 0 && news.every((item) => item.change === 'standing' && !isDue(item)))
      complain('reminded too soon', news[0]);

    for (const item of news.filter(({ rule, change }) => !FAULTS[rule] && change !== 'standing')) {
      const lately = earlier(item).filter((it) => it.change !== 'standing' && hour - it.hour < DAY / 2);
      if (lately.length >= 6) complain('told by the hour', item);
    }

    for (const topic of topics.filter(({ evidence }) => evidence.mustAlert && news.length === 0)) {
      const { severity } =
        alerts.find(({ drive, rule }) => drive === topic.drive && rule === topic.rule) ?? {};
      if (hour - this.#lastMail.get(topic.drive) > reminderHours(severity) + SLACK_HOURS)
        complain('no reminder', topic);
    }
    this.#heard.push(...news.map((item) => ({ ...item, hour })));
    if (news.length > 0) for (const drive of drives) this.#lastMail.set(drive, hour);
  }
}
