// Runs the call in the open packet, and answers it.
import { writeVariant } from '../../../datastream/wire.js';
import { quoted } from '../../errors.js';
import { borrowFrameBuffer, returnFrameBuffer } from '../../frame-buffer.js';
import { answerLater, excessOf, fail, Failure, isThenable } from '../../guarded-slots.js';
import type { Limits } from '../../limits.js';
import type { Member } from '../types/remote-class.js';
import { beginPacket, Call, endPacket, Packet, packet, readArguments } from '../wire/packets.js';
import { Forwarded } from './servant.js';
import type { Client, SharedObject } from './shared-object.js';

/** A call of a client, from when it is read until it is answered. */
export class Invocation {
  readonly #limits: Limits;
  readonly #client: Client;
  readonly #objectName = packet.name;
  readonly #serial = packet.serial();
  #name = packet.name;
  #result: Member['result'] = null;

  constructor(limits: Limits, client: Client) {
    this.#limits = limits;
    this.#client = client;
  }

  run(shared: SharedObject | undefined): void {
    const call = packet.int32();
    const index = packet.int32();
    const count = packet.uint32();
    packet.checkWhole();
    if (!shared) return this.#refuse('NoSuchSlot', `There is no object ${quoted(this.#objectName)}`);
    const { servant } = shared;
    const { methods, properties, scope } = servant.remoteClass;
    const method = call === Call.Method ? methods.all[index] : undefined;
    const property = call === Call.WriteProperty ? properties[index] : undefined;
    const target = method ?? property;
    if (!target) {
      const what = call === Call.Method ? 'method' : call === Call.WriteProperty ? 'property' : `call of kind ${call}`;
      return this.#refuse('NoSuchSlot', `${quoted(this.#objectName)} has no ${what} with the index ${index}`);
    }
    const { name, codecs } = target;
    if (count !== codecs.length) {
      return this.#refuse('BadArguments', `${quoted(name)} takes ${codecs.length} arguments, not ${count}`);
    }
    const args = packet.limited(scope, readArguments, codecs);
    if (packet.failed()) return this.#refuse('BadArguments', `${quoted(name)} is refused: ${packet.errorString()}`);
    const excess = excessOf(this.#client.link);
    if (excess) return this.#refuse(excess.code, excess.reason);
    this.#name = name;
    this.#result = (shared.hasDynamicFollower(this.#client) ? method?.result : method?.bareResult) ?? null;
    try {
      if (method) this.#settle(servant.call(method, args, this.#client.link));
      else if (property) this.#settle(servant.write(property, args[0]));
    } catch (error) {
      this.#answer(fail(this.#client.link, name, error));
    }
  }

  #refuse(code: Failure['code'], reason: string): void {
    this.#client.link.report(code, reason);
    this.#answer(new Failure(code, reason));
  }

  #settle(outcome: unknown): void {
    if (typeof outcome !== 'object') return this.#answer(outcome);
    const { link } = this.#client;
    if (outcome instanceof Failure) return this.#refuse(outcome.code, outcome.reason);
    if (outcome instanceof Forwarded) {
      link.unanswered++;
      outcome.onAnswer = (answer) => {
        link.unanswered--;
        this.#answer(answer);
      };
    } else if (isThenable(outcome)) {
      const settled = Promise.resolve(outcome).catch((error: unknown) => fail(link, this.#name, error));
      answerLater(link, settled, (answer) => this.#answer(answer));
    } else {
      this.#answer(outcome);
    }
  }

  /** Qt has no answer for a failure. It ignores one with a negated serial number, and our replicas understand it. */
  #answer(answer: unknown): void {
    const { link, dialect } = this.#client;
    const isFailure = answer instanceof Failure;
    if (this.#serial < Number(isFailure) || !link.isOpen) return;
    const buffer = borrowFrameBuffer();
    try {
      buffer.format = dialect.format;
      const start = beginPacket(buffer, Packet.InvokeReply, this.#objectName);
      buffer.int32(isFailure ? -this.#serial : this.#serial);
      if (isFailure) writeVariant(buffer, [answer.code, answer.reason]);
      else if (this.#result) this.#result.write(buffer, answer);
      else writeVariant(buffer, null);
      endPacket(buffer, start);
      this.#limits.write(link, buffer.frame());
    } catch (error) {
      if (isFailure) throw error;
      return this.#answer(fail(link, this.#name, error));
    } finally {
      returnFrameBuffer(buffer);
    }
    this.#limits.dropSlowLinks();
  }
}
