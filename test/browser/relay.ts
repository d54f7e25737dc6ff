import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

const relays: Relay[] = [];
afterAll(() => relays.forEach((relay) => relay.close()));

/** The network between a phone and a box on loopback. It can lag, break, and fall silent. */
class Relay {
  url = "";
  lagMs = 0;
  isDown = false;
  /** Connections are taken, and every byte is lost. */
  isDeaf = false;
  readonly phones = new Set<Socket>();
  private readonly muted = new WeakSet<Socket>();
  private readonly server = createServer((phone) => this.join(phone));

  constructor(private readonly boxPort: number) {}

  async listen() {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  cut() {
    this.isDown = true;
    for (const phone of this.phones) phone.destroy();
  }

  /** The connections of the moment stay open, but bring nothing more, as after a phone's sleep. */
  silence() {
    for (const phone of this.phones) this.muted.add(phone);
  }

  close() {
    this.cut();
    this.server.close();
  }

  private join(phone: Socket) {
    if (this.isDown) return void phone.destroy();
    const box = connect(this.boxPort, "127.0.0.1");
    this.phones.add(phone);
    phone.on("data", (bytes) => this.isDeaf || box.write(bytes));
    box.on(
      "data",
      (bytes) => this.isDeaf || this.muted.has(phone) || setTimeout(() => phone.write(bytes), this.lagMs),
    );
    box.on("close", () => setTimeout(() => phone.end(), this.lagMs));
    phone.on("close", () => {
      this.phones.delete(phone);
      box.destroy();
    });
    for (const socket of [phone, box]) socket.on("error", () => socket.destroy());
  }
}

export async function relayTo(box: { url: string }) {
  const relay = new Relay(Number(new URL(box.url).port));
  relays.push(relay);
  await relay.listen();
  return relay;
}
