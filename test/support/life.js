// Lives through many days on a simulated server, and keeps its own account of what its owner must hear.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { attributes, sata } from '../simulator/drives.js';
import { heads } from '../simulator/elements.js';
import { sysfsView } from '../simulator/host.js';
import { Machine } from './machine.js';
import { Mailbox } from './mailbox.js';

const STEP_DAYS = 0.5;
const YEAR_DAYS = 365;

/** By rule: how a fault of a level above zero shows on the drive, and whether it can grow. */
const FAULTS = {
  pending: { grows: true, show: (spec, level) => (spec.attributes = attributes({ 197: level })) },
  temperature: { show: (spec, level) => (spec.statistics[5][8] = level ? 66 : 36) },
  'head-at-limit': { show: (spec, level) => (spec.elements = heads(4, level ? { 2: 0x64 } : {})) },
  'self-assessment': { show: (spec, level) => (spec.failing = level > 0) },
};

/** What may befall a machine between two checks. Each takes a whole number, which picks the drive or the variant. */
export const HAPPENINGS = {
  comes: (life, pick) => life.setFault(pick, true),
  grows: (life) => {
    const index = life.bays.findIndex(({ levels }) => levels.pending);
    if (index >= 0) life.setFault(index, true);
  },
  clears: (life, pick) => life.setFault(pick, false),
  sleeps: (life, pick) => (life.bay(pick).asleepUntil = life.day + 1 + (pick % 4)),
  isReplaced: (life, pick) => (life.bay(pick).pulled = true),
  namesShuffle: (life, pick) => (life.firstName += 1 + (pick % 5)),
  clockIsWrong: (life, pick) => (life.next.clockError = pick % 2 ? YEAR_DAYS : -YEAR_DAYS),
  deliveryFails: (life) => (life.next.conduct = { keeps: false, status: 1 }),
  isKilledAfterDelivery: (life) => (life.next.conduct = { status: 1 }),
  isKilledBeforeNews: (life) => (life.next.killed = 'state saved'),
  isKilledBeforeState: (life) => (life.next.killed = 'history written'),
};

export class Life {
  day = 0;
  firstName = 0;
  next = {};
  /** How often each kind of thing was heard. */
  heard = { new: 0, worse: 0, cleared: 0, reminder: 0 };

  #serials = 0;
  #highest = 0;
  /** Levels by `serial rule`: as the last saved check found them, and as the last that got to the news did. */
  #known = new Map();
  #reported = new Map();
  #clearedOn = new Map();
  /** Events that no delivery has yet been acknowledged for. */
  #owed = new Set();
  #lastHeard = 0;
  #undisturbedSince = 0;

  constructor(drives) {
    this.machine = new Machine();
    this.start = this.machine.time.getTime();
    this.mailbox = new Mailbox(this.machine, { notifyFormat: 'json' });
    this.bays = Array.from({ length: drives }, () => this.#newDrive());
  }

  bay(pick) {
    return this.bays[pick % this.bays.length];
  }

  setFault(pick, present) {
    const { levels, drive } = this.bay(pick);
    const rules = Object.keys(FAULTS);
    const rule = present ? rules[Math.floor(pick / this.bays.length) % rules.length] : Object.keys(levels)[0];
    const topic = `${drive.spec.serial} ${rule}`;
    // What comes back within a day is flapping, which has tests of its own.
    const isFresh =
      !levels[rule] && !this.#reported.has(topic) && this.day - (this.#clearedOn.get(topic) ?? -9) > 2;
    if (!present) delete levels[rule];
    else if (FAULTS[rule].grows && (isFresh || levels[rule])) levels[rule] = ++this.#highest;
    else if (isFresh) levels[rule] = 1;
  }

  async passHalfADay(happenings = []) {
    // Every drive is first seen awake and sound, by a right clock.
    if (this.day > 0) for (const [name, pick] of happenings) HAPPENINGS[name](this, pick);
    const { clockError = 0, conduct, killed } = this.next;
    this.next = {};
    this.machine.time = new Date(this.start + (this.day + clockError) * 86_400_000);
    this.#plugIn();
    if (clockError || conduct || killed) this.#undisturbedSince = this.day + STEP_DAYS;

    const state = join(this.machine.stateDirectory, 'check.json');
    const saved = killed === 'history written' && readFileSync(state);
    this.mailbox.behave(conduct);
    await this.machine.run(`check ${killed ? '' : '--changes'} --config`, this.mailbox.config);
    if (saved) writeFileSync(state, saved);
    else this.#learn();
    if (!killed) this.#listen(conduct, clockError);
    if (!killed && !conduct) await this.#replacePulledDrives();
    this.day += STEP_DAYS;
  }

  #newDrive() {
    return {
      drive: sata({ serial: `SIM${this.#serials++}`, elements: heads(4) }),
      levels: {},
      asleepUntil: 0,
      seen: false,
    };
  }

  #plugIn() {
    const { drives } = this.machine;
    for (const path of Object.keys(drives)) delete drives[path];
    for (const [i, bay] of this.bays.entries()) {
      const { drive, levels } = bay;
      if (!bay.seen) Object.assign(bay, { pulled: false, asleepUntil: 0 });
      // Nobody leaves a drive asleep for the fortnight after which that is itself a warning.
      drive.spec.standby = bay.asleepUntil > this.day && this.day - bay.read < 6;
      for (const [rule, { show }] of Object.entries(FAULTS)) show(drive.spec, levels[rule] ?? 0);
      const letter = String.fromCharCode(97 + ((i + this.firstName) % this.bays.length));
      if (!bay.pulled) drives[`/dev/sd${letter}`] = { drive, ...sysfsView(drive) };
    }
  }

  #learn() {
    for (const bay of this.bays) {
      const { serial, standby } = bay.drive.spec;
      if (bay.pulled) this.#known.set(`${serial} missing`, 1);
      if (bay.pulled || standby) continue;
      Object.assign(bay, { seen: true, read: this.day });
      for (const rule of Object.keys(FAULTS)) this.#known.delete(`${serial} ${rule}`);
      for (const [rule, level] of Object.entries(bay.levels)) this.#known.set(`${serial} ${rule}`, level);
    }
  }

  #listen(conduct, clockError) {
    for (const topic of new Set([...this.#known.keys(), ...this.#reported.keys()])) {
      const [was, is] = [this.#reported.get(topic) ?? 0, this.#known.get(topic) ?? 0];
      if (is > was) this.#owed.add(`${topic} rose`);
      if (was && !is) this.#owed.add(`${topic} cleared`);
      if (was && !is) this.#clearedOn.set(topic, this.day);
    }
    this.#reported = new Map(this.#known);

    const messages = this.mailbox.collect();
    if (conduct?.keeps === false) return;
    const items = messages.flatMap(({ body }) => JSON.parse(body).news);
    const topicOf = ({ drive, finding }) => `${drive?.serial} ${finding.rule}`;
    const changes = items.filter(({ change }) => change !== 'standing');
    const when = `on day ${this.day}`;
    expect(
      changes.map((it) => `${topicOf(it)} ${it.change === 'cleared' ? 'cleared' : 'rose'}`).sort(),
      when,
    ).toEqual([...this.#owed].sort());
    if (items.length > 0)
      expect(items.map(topicOf), when).toEqual(expect.arrayContaining([...this.#known.keys()]));

    const isCritical = [...this.#known.keys()].some((topic) => /self-assessment|missing/.test(topic));
    const quiet = this.day - this.#lastHeard;
    if (items.length > 0 && changes.length === 0 && this.#lastHeard >= this.#undisturbedSince)
      expect(quiet, when).toBe(items.some(({ finding }) => finding.severity === 'critical') ? 1 : 7);
    if (items.length === 0 && this.#known.size > 0 && !clockError)
      expect(quiet, when).toBeLessThan(isCritical ? 1 : 7);

    if (conduct || items.length === 0) return;
    for (const { change } of changes) this.heard[change]++;
    if (changes.length === 0) this.heard.reminder++;
    this.#owed.clear();
    this.#lastHeard = this.day;
  }

  async #replacePulledDrives() {
    for (const [i, { pulled, drive }] of this.bays.entries()) {
      if (!pulled) continue;
      expect((await this.machine.run('forget', drive.spec.serial)).status).toBe(0);
      for (const topics of [this.#known, this.#reported])
        for (const topic of topics.keys())
          if (topic.startsWith(`${drive.spec.serial} `)) topics.delete(topic);
      this.bays[i] = this.#newDrive();
    }
  }
}
