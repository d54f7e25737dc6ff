// Six volume changes by ampbridge and then by another program, against one `ampbridge simulate` process.
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { floorOf, type Times } from "../floor.js";
import { AMPBRIDGE, LOOPBACK, Program, ROOT, serve } from "../programs.js";
import { percentile, type Row } from "../rows.js";
import { type Subject, SUBJECTS } from "../subjects.js";
import { MOST_TIMES_FLOOR } from "../wire-times.js";
import { pacedServer } from "./paced-server.js";

const PEERS = {
  "laf/russound": "russound-cav66",
  "igorek24/htd-lync-pro": "htd-lync12",
  "elupus/arcam_fmj": "arcam-avr750",
  "etsinko/pymonoprice": "monoprice-10761",
};
const HERE = join(ROOT, "test/bench/peers");
const CHANGES = 6;
const ROUNDS = 15;
/** Each is a whole step. */
const LEVELS = [10, 20, 30];
const MONOPRICE_LEVELS = [11, 21, 29];
const START_UP_MS = 3000;
const REST_MS = 300;
const MOST_TIMES_PEER = 0.5;

type Change = [zone: number, volume: number];

interface Score extends Times {
  readonly violations: number;
  /** Changes that never reached their room. */
  readonly lost: number;
}

export async function peerRows(): Promise<Row[]> {
  const folder = process.env.AMPBRIDGE_PEERS;
  const rows: Row[] = [];
  for (const [peer, model] of Object.entries(PEERS)) {
    const checkout = folder && join(folder, basename(peer));
    const subject = SUBJECTS.find((each) => each.model === model)!;
    if (checkout && existsSync(checkout)) rows.push(...(await compare(subject, peer, checkout)));
    else
      rows.push({
        measure: peer,
        target: "",
        result: `needs a checkout in $AMPBRIDGE_PEERS/${basename(peer)}`,
      });
  }
  return rows;
}

async function compare(subject: Subject, peer: string, checkout: string): Promise<Row[]> {
  const amplifier = new Amplifier(subject);
  const unpaced = Number((await amplifier.program.printed(/ listening on \S+:(\d+)$/))[1]);
  // With neither a gap nor a time to think, a unit is as fast as its line, which loopback would leave out.
  const isLineBound = subject.wire.gapMs + subject.wire.replyMs === 0;
  const port = isLineBound ? await pacedServer(unpaced, subject.wire.baud!) : unpaced;
  const ours = await scoreAmpbridge(amplifier, port);
  const theirs = await scorePeer(amplifier, port, basename(peer), checkout);
  await amplifier.program.stop();

  // The receiver is reached on its own network port. The others stand behind a serial server.
  const wire = subject.model === "arcam-avr750" ? { ...subject.wire, baud: undefined } : subject.wire;
  const floor = floorOf(wire, subject.volumes(CHANGES));
  const [mark, most, of] = isLineBound
    ? [floor, MOST_TIMES_FLOOR, "floor"]
    : [theirs, MOST_TIMES_PEER, "peer"];
  const ratios = [ours.changedMs / mark.changedMs, ours.answeredMs / mark.answeredMs];
  return [
    { measure: `${subject.name}: floor`, target: "", result: show(floor) },
    { measure: peer, target: "", result: `${show(theirs)}, ${faultsOf(theirs)}` },
    {
      measure: "ampbridge",
      target: `${most} × the ${of}`,
      result: `${show(ours)} (${ratios.map((ratio) => ratio.toFixed(2)).join(" / ")}), ${faultsOf(ours)}`,
      isMet: ours.violations + ours.lost === 0 && ratios.every((ratio) => ratio <= most),
    },
  ];
}

/** It leaves the zones on, for the peer. */
async function scoreAmpbridge(amplifier: Amplifier, port: number): Promise<Score> {
  const { model, zones } = amplifier.subject;
  const box = await serve(model, { id: "wire", type: "tcp", host: LOOPBACK, port });
  await sleep(START_UP_MS);
  for (let zone = 1; zone <= zones; zone++) await box.change(zone, { power: true, volume: 0 });
  const score = await amplifier.score(async (changes) => {
    // One request for each zone at a time, since a newer level would replace a waiting one.
    for (let first = 0; first < changes.length; first += zones)
      await Promise.all(
        changes.slice(first, first + zones).map(([zone, volume]) => box.change(zone, { volume })),
      );
  });
  await box.stop();
  return score;
}

async function scorePeer(amplifier: Amplifier, port: number, name: string, checkout: string): Promise<Score> {
  const peer = new Program(process.env.PYTHON ?? "python3", [
    "-B",
    join(HERE, "drive.py"),
    name,
    checkout,
    `${port}`,
  ]);
  await peer.printed(/^ready$/);
  await sleep(START_UP_MS);
  const score = await amplifier.score(async (changes) => {
    peer.process.stdin!.write(`${JSON.stringify(changes)}\n`);
    await peer.printed(/^done$/);
  });
  await peer.stop();
  return score;
}

class Amplifier {
  readonly program: Program;
  private readonly heard: string[] = [];
  private changedAt = 0;
  private violations = 0;
  private turns = 0;

  constructor(readonly subject: Subject) {
    const observer = `${pathToFileURL(join(HERE, "observe.js"))}?zones=${subject.zones}`;
    const args = [
      "--import",
      observer,
      AMPBRIDGE,
      "simulate",
      subject.model,
      "--host",
      LOOPBACK,
      "--listen",
      "0",
    ];
    this.program = new Program(process.execPath, args, "ipc");
    this.program.process.on("message", ({ zone, volume, violation }: any) => {
      if (violation) return void this.violations++;
      this.heard.push(String([zone, volume]));
      this.changedAt = performance.now();
    });
  }

  /** The medians of all rounds, and the violations since the client connected. */
  async score(send: (changes: Change[]) => Promise<void>): Promise<Score> {
    const changed = [];
    const answered = [];
    let lost = 0;
    await sleep(REST_MS);
    for (let round = 0; round < ROUNDS; round++) {
      const changes = Array.from({ length: CHANGES }, () => this.nextChange());
      this.heard.length = 0;
      const startedAt = performance.now();
      await send(changes);
      answered.push(performance.now() - startedAt);
      await sleep(REST_MS);
      changed.push(this.changedAt - startedAt);
      lost += changes.filter((change) => !this.heard.includes(String(change))).length;
    }
    const { violations } = this;
    this.violations = 0;
    return { changedMs: percentile(changed, 50), answeredMs: percentile(answered, 50), violations, lost };
  }

  private nextChange(): Change {
    const { zones, model } = this.subject;
    const levels = model.startsWith("monoprice") ? MONOPRICE_LEVELS : LEVELS;
    const turn = this.turns++;
    return [1 + (turn % zones), levels[Math.floor(turn / zones) % levels.length]];
  }
}

function show({ changedMs, answeredMs }: Times): string {
  return `${Math.round(changedMs)} / ${Math.round(answeredMs)} ms`;
}

function faultsOf({ violations, lost }: Score): string {
  return `${violations} violations, ${lost} lost`;
}
