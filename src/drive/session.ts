import { Failure } from '../common/failure.js';
import { decode, ifSound, type Decoded, type Structure } from '../logs/structure.js';
import { isFinal, type Answered, type Command, type Refused, type Reply } from '../transport/command.js';
import type { Connection } from './connection.js';
import { abilitiesOf, absence, type Abilities } from './medium.js';
import { failureOf } from './refusals.js';

/** One run's conversation with one drive, in which nothing is asked or decoded twice. */
export class Session {
  /** Set once the drive has stopped answering, or the time has run out. */
  lost: Failure | null = null;

  private readonly replies = new Map<string, Reply>();

  private readonly decoded = new Map<Structure<unknown>, { bytes: Buffer; result: Decoded<unknown> }>();

  constructor(
    readonly connection: Connection,
    /** This reading may come every hour. Many drives log each command that they refuse, so nothing is asked on the off chance. */
    readonly routine = false,
  ) {}

  get source(): Abilities {
    return abilitiesOf(this.connection);
  }

  /** Sends the command unless its reply is already known. */
  async ask(command: Command): Promise<Reply> {
    const key =
      command.protocol === 'scsi'
        ? command.cdb.toString('hex')
        : [command.opcode, command.feature, command.count, command.lba].join();
    const reply = this.replies.get(key) ?? (await this.send(command));
    this.replies.set(key, reply);
    return reply;
  }

  /** Several sections use the SMART data and the statistics, which are decoded for the first. */
  decode<T>(structure: Structure<T>, bytes: Buffer): Decoded<T> {
    const known = this.decoded.get(structure);
    const result = known?.bytes.equals(bytes) ? (known.result as Decoded<T>) : decode(structure, bytes);
    this.decoded.set(structure, { bytes, result });
    return result;
  }

  /** Null if the command is refused or its reply is damaged. */
  async askFor<T>(structure: Structure<T>, command: Command): Promise<T | null> {
    const reply = await this.ask(command);
    return reply.outcome === 'ok' ? ifSound(() => this.decode(structure, reply.data)) : null;
  }

  /** For the few commands whose answer changes within a run. */
  async send(command: Command): Promise<Reply> {
    const reply = await this.connection.transport.send(command);
    if (isFinal(reply)) this.lost ??= this.failure(command, reply);
    return reply;
  }

  /** The data, or a {@link Failure} that says who refused. `lacking` is what to say if the drive itself did. */
  async read(command: Command, lacking?: string): Promise<Buffer> {
    return this.accept(command, await this.ask(command), lacking).data;
  }

  accept(command: Command, reply: Reply, lacking?: string): Answered {
    if (reply.outcome === 'ok') return reply;
    throw reply.outcome === 'unsupported' && lacking
      ? new Failure('unsupported', lacking)
      : this.failure(command, reply);
  }

  /** The failure for something that the drive does not have, or that the dump does not hold. */
  lacks(what: string): Failure {
    return new Failure('unsupported', absence(this.source, what));
  }

  failure(command: Command, reply: Refused): Failure {
    // Once the drive is lost, every command gets the reply of the one that lost it.
    return (isFinal(reply) ? this.lost : null) ?? failureOf(command, reply, this.connection);
  }
}
