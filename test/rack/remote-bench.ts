import { AppBench, simulated } from "../support/app-bench.js";

const sum = (timings: number[]) => timings.reduce((total, us) => total + us, 0);

/** A room that plays at 20, and a remote pointed at the box. */
export class RemoteBench extends AppBench {
  constructor(settings = {}) {
    super(simulated({ wing: "htd-lync6" }, settings));
    this.patch("wing-1", { power: true, volume: 20 });
  }

  get kitchen() {
    return this.get("/api/zones/wing-1");
  }

  post(path: string, body: unknown) {
    return this.http.request("POST", `/api/ir/${path}`, body);
  }

  /** Starts a frame every `periodMs`. As on a board, each is reported alone, once it has ended. */
  shine(frames: number[][], periodMs: number, thenMs = 1000) {
    for (const timings of frames) {
      const lastsMs = Math.round(sum(timings) / 1000);
      this.clock.advance(lastsMs);
      this.host.infrared.receive(timings);
      this.clock.advance(periodMs - lastsMs);
    }
    this.clock.advance(thenMs);
  }

  learn(press: () => void) {
    const waiting = this.http.start("POST", "/api/learn", {});
    this.clock.advance(10);
    press();
    return waiting.wait().body;
  }
}

export const ruleFor = (ir: unknown, set: object) => ({ when: { ir }, do: [{ zone: "wing-1", set }] });
