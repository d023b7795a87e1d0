import { createSocket, type Socket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import { platform } from '../../support/platform';
import { type Address, senderOn } from './client';
import { sendFromThread } from './exit-thread';
import { Grace } from './grace';
import type { Link, LinkEvents, Transport } from './link';

/** A burst of datagrams overruns the receiver's buffer, so they go in small groups with a pause between. */
const GROUP = 32;
const GRACE_MS = 20;
/** Nothing tells us that a name has moved to another address, so it is looked up again this often. */
const LIFE_SECONDS = 60;

/** The socket is connected, for only then does the kernel pass on that the port is closed. */
class UdpLink implements Link {
  readonly #events: LinkEvents;
  readonly #socket: Socket;
  readonly #send: ReturnType<typeof senderOn>;
  readonly #grace = new Grace(GRACE_MS, (count) => this.#events.sent(count));
  readonly #cancelRenewal = platform.after(LIFE_SECONDS * 1000, () => this.#renew());
  #isOpen = false;
  #isClosed = false;
  #inGroup = 0;
  #underWay = 0;

  constructor({ host, port }: Address, events: LinkEvents) {
    this.#events = events;
    this.#socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4').unref();
    this.#send = senderOn(this.#socket, 'Udp');
    this.#socket.on('error', (error) => this.abort(error));
    this.#socket.on('connect', () => {
      this.#isOpen = true;
      events.ready();
    });
    // A worker of a cluster would otherwise ask its primary for a socket.
    this.#socket.bind({ exclusive: true }).connect(port, host);
  }

  get isReady(): boolean {
    return this.#isOpen && this.#inGroup < GROUP;
  }

  send(record: Buffer): void {
    this.#underWay++;
    this.#send(record, (error) => this.#left(error));
    if (++this.#inGroup < GROUP) return;
    platform.after(1, () => {
      this.#inGroup = 0;
      this.#events.ready();
    });
  }

  abort(error: Error): void {
    const count = this.#grace.stop() + this.#underWay;
    this.close();
    this.#events.lost(count, error);
    this.#events.down(error);
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#isOpen = false;
    this.#grace.stop();
    this.#cancelRenewal();
    this.#socket.close();
  }

  exit(): void {
    if (!this.#isClosed)
      this.#events.sent(this.#grace.stop() + this.#underWay - this.#socket.getSendQueueCount());
  }

  #left(error: Error | undefined): void {
    if (this.#isClosed) return;
    if (error && !error.message.includes('EMSGSIZE')) return this.abort(error);
    this.#underWay--;
    if (!error) return this.#grace.add();
    this.#events.sent(this.#grace.stop());
    this.#events.lost(1, error);
  }

  #renew(): void {
    this.#isOpen = false;
    if (this.#isClosed) return;
    if (this.#underWay + this.#grace.count > 0) return void platform.after(GRACE_MS, () => this.#renew());
    this.close();
    this.#events.down();
  }
}

export function udpTransport(address: Address): Transport {
  return {
    connect: (events) => new UdpLink(address, events),
    sendNow(records, receipts) {
      sendFromThread({
        kind: isIPv6(address.host) ? 'udp6' : 'udp4',
        address,
        records,
        group: GROUP,
        grace: GRACE_MS,
      });
      receipts.sent(records.length);
    },
  };
}
