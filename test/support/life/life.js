// Runs commands on the simulated server, puts each outcome to the oracles, and keeps the story.
import { FAULTS } from './faults.js';
import { Inbox, Topic } from './news-oracle.js';
import { GROWTH_HOURS } from './server.js';
import { judgeVerdict } from './verdict-oracle.js';

const STORY_LINES = 12;

export class Life {
  /** By kind, the story of its first violation. */
  violations = new Map();
  /** What the oracles have had occasion to judge. */
  covered = new Set();
  isStateUnusable = false;
  stateTroubleHour = -Infinity;

  #topics = new Map();
  #inbox = new Inbox();
  #story = [];
  /** By drive that was forgotten: whether older news of it may still be on its way. */
  #forgotten = new Map();
  #isMailHeldUp = false;
  /** The drives that their last check could not read in full. Sleep does not change that. */
  #inDoubt = new Set();
  /** By drive, what was read while a slow run waited. */
  #overtaking = null;

  constructor(server) {
    this.server = server;
  }

  /** An entry without a drive or a rule is part of the story of each. */
  note(text, drive, rule) {
    this.#story.push({ hour: this.server.hour, text, drive, rule });
  }

  /** `meanwhile` happens after the drives have been read, and before the run ends. */
  async check({ changes = true, named, skip, mailFails, meanwhile } = {}) {
    const { server } = this;
    // A USB drive that is unplugged is not missed, unless it had hung.
    const hasHung = (drive) =>
      this.#topicsOf(drive).find(({ rule }) => rule === 'no-answer').evidence.mayAlert;
    const isUnplugged = (drive) => drive.gone && drive.type === 'bridged' && !hasHung(drive);
    const drives = named ?? server.drives.filter((it) => !this.#forgotten.has(it) && !isUnplugged(it));
    const look = () => new Map(drives.map((drive) => [drive, drive.readings(skip)]));
    const asleep = drives.filter((drive) => drive.asleep && !drive.hung);
    const troubled = drives.filter((drive) => Object.keys(drive.failing).length > 0 || skip);
    let readings;
    let failure;
    server.machine.meanwhile = async () => {
      readings = look();
      if (!meanwhile) return;
      this.note('a slow check has read the drives');
      this.#overtaking = new Map();
      await meanwhile().catch((error) => (failure = error));
      for (const [drive, newer] of this.#overtaking)
        if (readings.has(drive)) readings.set(drive, overtaken(readings.get(drive), newer));
      this.#overtaking = null;
      this.note('the slow check ends');
      server.tick();
    };
    const outcome = await server.check({ changes, named, skip, mailFails });
    if (failure) throw failure;

    if (this.isStateUnusable) this.#eachEvidence('lose');
    for (const [drive, read] of readings) {
      this.#overtaking?.set(drive, read);
      for (const { rule, evidence } of this.#topicsOf(drive)) evidence.read(read[rule]);
    }
    const isInDoubt = (drive) =>
      troubled.includes(drive) ||
      (asleep.includes(drive)
        ? this.#inDoubt.has(drive) || !this.#topicsOf(drive).every(({ evidence }) => evidence.isRemembered)
        : !Object.keys(drive.faults).every((rule) => readings.get(drive)[rule]?.sure));
    const inDoubt = new Set(drives.filter(isInDoubt));
    for (const drive of drives) this.#inDoubt[inDoubt.has(drive) ? 'add' : 'delete'](drive);
    this.#judge({
      ...outcome,
      drives,
      changes,
      mailFails,
      inDoubt,
      state: this.#state(),
      isLate: !!meanwhile,
    });
  }

  /** By path, which reads the drive, or by serial number, which does not. */
  async accept(drive, { byPath, rule }) {
    const { status } = await this.server.accept(byPath ? this.server.pathOf(drive) : drive.serial, rule);
    this.note(
      `accept by ${byPath ? 'path' : 'serial number'}${rule ? ` --rule ${rule}` : ''} exits ${status}`,
      drive,
    );
    if (this.isStateUnusable) return;
    const read = byPath ? drive.readings() : {};
    if (byPath) this.#overtaking?.set(drive, read);
    for (const topic of this.#topicsOf(drive)) {
      const reading = read[topic.rule] && { ...read[topic.rule], ...(status !== 0 && { sure: false }) };
      topic.accept(
        reading,
        FAULTS[topic.rule].acceptable && (rule ?? topic.rule) === topic.rule,
        status === 0,
      );
      topic.observe();
    }
  }

  async forget(drive) {
    const { status } = await this.server.run('forget', drive.serial);
    this.note(`forget exits ${status}`, drive);
    const missing = this.#topicsOf(drive).find(({ rule }) => rule === 'missing');
    if (status === 0) this.#forgotten.set(drive, this.#isMailHeldUp);
    else if (missing.evidence.isRemembered && !this.isStateUnusable)
      this.#complain('cannot be forgotten', missing);
  }

  spoilState(how) {
    this.note(`check.json is ${how}`);
    this.isStateUnusable = how === 'newer' || how === 'unreadable';
    if (this.isStateUnusable) this.backUpState();
    this.server.spoilState(how);
    this.stateTroubleHour = this.server.hour;
    this.#eachEvidence('lose');
  }

  backUpState() {
    this.server.backUpState();
    this.#eachEvidence('backUp');
  }

  restoreState() {
    this.note('check.json is as it was before');
    this.server.restoreState();
    this.isStateUnusable = false;
    this.#eachEvidence('restore');
  }

  #judge(run) {
    const { news, drives, changes, mailFails } = run;
    const complain = (property, about) => this.#complain(property, about, run);
    const topics = drives.flatMap((drive) => this.#topicsOf(drive));
    const all = this.server.drives
      .filter((it) => !this.#forgotten.has(it))
      .flatMap((it) => this.#topicsOf(it));
    for (const topic of all) topic.observe();
    for (const { change, severity, message, drive, rule } of mailFails ? [] : news) {
      if (change !== 'standing')
        this.note(`mail: ${change}, ${severity}: ${message.split('. ')[0]}`, drive, rule);
      this.covered.add(change);
    }
    if (run.status === 0) this.covered.add('OK');
    for (const { rule, evidence } of topics) if (evidence.mustAlert) this.covered.add(rule);

    judgeVerdict(run, topics, complain);
    if (!changes) return;
    for (const topic of topics) topic.gather(run);
    this.#isMailHeldUp = !!mailFails;
    if (mailFails) return;

    for (const topic of all) {
      const items = news.filter(({ drive, rule }) => drive === topic.drive && rule === topic.rule);
      topic.hear(items, { isCovered: drives.includes(topic.drive), isMail: news.length > 0 }, complain);
    }
    this.#inbox.hear(run, topics, this.server.hour, complain);
    for (const item of news)
      if (this.#forgotten.get(item.drive) === false) complain('told though forgotten', item);
    for (const drive of this.#forgotten.keys()) this.#forgotten.set(drive, false);
  }

  /** A kind of violation is the property, the rule and the likeliest cause. */
  #complain(property, { drive, rule }, run) {
    const circumstances = {
      twins: drive?.isTwin,
      'a late run': run?.isLate,
      'a lost state': this.server.hour - this.stateTroubleHour <= 5,
      'a bridge': drive?.type === 'bridged',
    };
    const circumstance = Object.keys(circumstances).find((name) => circumstances[name]);
    const what = circumstance === 'twins' ? 'any fault' : rule;
    const kind = `${property}: ${what}${circumstance ? `, with ${circumstance}` : ''}`;
    if (this.violations.has(kind)) return;
    const own = run?.alerts.filter((alert) => alert.drive === drive).map((it) => `${it.severity} ${it.rule}`);
    const lines = this.#story
      .filter((entry) => (entry.drive ?? drive) === drive && (entry.rule ?? rule) === rule)
      .slice(-STORY_LINES)
      .map(({ hour, text }) => `hour ${hour}: ${text}`);
    const last = run
      ? [`hour ${this.server.hour}: check exits ${run.status}; alerts: ${own.join(', ') || 'none'}`]
      : [];
    this.violations.set(kind, [`${rule} of ${drive?.name ?? 'the server'}`, ...lines, ...last]);
  }

  #state() {
    if (this.isStateUnusable) return 'unusable';
    return this.server.hour - this.stateTroubleHour <= GROWTH_HOURS ? 'lately lost' : 'sound';
  }

  #topicsOf(drive) {
    const rules = [...Object.keys(drive.faults), 'no-answer', 'missing'];
    if (!this.#topics.has(drive))
      this.#topics.set(
        drive,
        rules.map((rule) => new Topic(drive, rule, this.server)),
      );
    return this.#topics.get(drive);
  }

  #eachEvidence(method) {
    for (const drive of this.server.drives)
      for (const { evidence } of this.#topicsOf(drive)) evidence[method]();
  }
}

/** An older reading overrides nothing. Of what the newer run did not read, it may still be used. */
const overtaken = (older, newer) =>
  Object.fromEntries(
    Object.entries(older)
      .filter(([rule]) => !newer[rule]?.sure)
      .map(([rule, { value }]) => [rule, { value, sure: false }]),
  );
