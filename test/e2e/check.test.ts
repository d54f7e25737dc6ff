import { CATALOG } from "../../src/drivers/catalog.js";
import { ampbridge, MAIN, serve, settingsFile, simulate } from "../support/command-line.js";
import { serveAndCrash } from "../support/crashing.js";
import { meddleWith, type Passage } from "../support/meddler.js";
import { Child, eventually } from "../support/processes.js";

jest.setTimeout(120_000);

const PASSWORD = "the admin password";
const RACK = {
  version: 1,
  ports: [{ id: "wire", type: "simulator" }],
  devices: [{ id: "house", model: "htd-lync6", port: "wire" }],
};

async function check(url: string, args: string[] = [], password = "") {
  const env = { ...process.env, AMPBRIDGE_PASSWORD: password };
  const result = await ampbridge(["check", url, "--seconds", "1", ...args], { env });
  return { ...result, failures: result.stdout.match(/(?<=^FAILED +)\S.*/gm) ?? [] };
}

/** Names are left out, since the unit may still be telling them. */
const levelsOf = (zone: object) => ({ ...zone, name: undefined, sources: undefined });

/** The first room plays at 30. */
async function serveRack(sections = {}) {
  const box = await serve({ ...RACK, ...sections });
  const set = async (changes: object) =>
    expect((await box.request("PATCH", "/api/zones/house-1", changes)).status).toBe(200);
  await box.until("/api/zones/house-1", { online: true });
  await set({ power: true, volume: 30 });
  const zones = async () => (await box.request("GET", "/api/zones")).body.map(levelsOf);
  return Object.assign(box, { set, zones });
}

const on = (line: string, meddle: (passage: Passage) => unknown) => (passage: Passage) =>
  passage.line.startsWith(line) && meddle(passage);
const systemWith = (change: (system: any) => unknown) =>
  on("GET /api/system", (passage) => passage.edit(change));

describe("a sound box", () => {
  let box: Awaited<ReturnType<typeof serveRack>>;
  beforeAll(async () => void (box = await serveRack()));

  test("passes, and is only read", async () => {
    const { url, seen } = await meddleWith(box);
    const { status, stdout, failures } = await check(url);
    expect([status, failures]).toEqual([0, []]);
    for (const topic of ["Box", "Page: 8 files", "API", "Events", "house", "Restarts", "Memory", "Log"]) {
      expect(stdout).toMatch(new RegExp(`^ok +${topic}`, "m"));
    }
    expect(new Set(seen.filter((line) => !line.startsWith("GET ")))).toEqual(
      new Set(["POST /api/devices/house/commands/getStatus"]),
    );
  });

  test("that is busy now and then passes, and the report says how often", async () => {
    const busy = new Set([
      "GET /app.js",
      "GET /api/events?snapshot=true",
      "POST /api/devices/house/commands/getStatus",
    ]);
    const { url } = await meddleWith(box, (passage) => busy.delete(passage.line) && passage.turnAway());
    expect(await check(url)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/turned away 3 of \d+ requests/),
    });
  });

  let [samples, streams, queries, devices] = [0, 0, 0, 0];
  beforeEach(() => void (samples = streams = queries = devices = 0));

  test.each<[string, (passage: Passage) => unknown, RegExp]>([
    [
      "a missing file",
      on("GET /installer.css", (one) => one.refuse(404, "Gone.")),
      /^Page: \/installer.css answered 404/,
    ],
    [
      "a damaged file",
      on("GET /shared.js", (one) => one.filter((piece) => piece.fill(0, 900, 901))),
      /^Page: \/shared.js is damaged/,
    ],
    [
      "a file that is dropped under load",
      on("GET /app.js", (one) => ++queries === 3 && one.drop()),
      /^Page: with 4 browsers/,
    ],
    [
      "a route that fails",
      on("GET /api/groups", (one) => one.refuse(500, "Oops.")),
      /^API: \/api\/groups answered 500: Oops/,
    ],
    [
      "broken JSON",
      on("GET /api/models", (one) => one.filter((piece) => `${piece}}`)),
      /^API: \/api\/models is not JSON/,
    ],
    [
      "a box that stays busy",
      on("GET /api/scenes", (one) => one.turnAway()),
      /^API: \/api\/scenes answered 503/,
    ],
    [
      "a stream that is cut off",
      on("GET /api/events", (one) => ++streams === 1 && setTimeout(() => one.drop(), 900)),
      /^Events: the stream was cut off/,
    ],
    [
      "a damaged event",
      on("GET /api/events", (one) => one.filter((piece) => `${piece}`.replace('{"id"', "{"))),
      /^Events: a "zone" event was damaged/,
    ],
    [
      "one query without an answer",
      on("POST /api/devices", (one) => ++queries === 4 && one.refuse(504, "Silent.")),
      /^house .*query 4 of 5, answered 504/,
    ],
    [
      "framing errors",
      on(
        "GET /api/devices/house",
        (one) => one.line.endsWith("house") && one.edit(({ line }) => (line.lineErrors = ++devices)),
      ),
      /^house .*framing errors/,
    ],
    ["safe mode", systemWith((system) => (system.safeMode = true)), /^Box: it is in safe mode/],
    ["a brownout", systemWith((system) => (system.resetReason = "brownout")), /^Box: .* brownout/],
    [
      "low memory",
      systemWith((system) => (system.memory = { freeHeapBytes: 40_000, leastFreeHeapBytes: 9_000 })),
      /^Memory: .* 9.0 kB at the lowest, which is under/,
    ],
    [
      "a leak",
      systemWith(
        (system) =>
          (system.memory = { freeHeapBytes: samples++ ? 30_000 : 40_000, leastFreeHeapBytes: 20_000 }),
      ),
      /^Memory: .* not come back/,
    ],
    [
      "an internal error",
      on(
        "GET /api/log",
        (one) =>
          one.line.endsWith("log") &&
          one.edit(({ lines }) =>
            lines.push({ restartsAgo: 0, uptime: 1, text: "Unexpected error: \x1b[2J" }),
          ),
      ),
      /^Log: Unexpected error: \?\[2J/,
    ],
  ])("with %s planted, fails for that alone", async (_, plan, failure) => {
    const { url } = await meddleWith(box, plan);
    expect(await check(url)).toMatchObject({ status: 1, failures: [expect.stringMatching(failure)] });
  });

  test("has no zone of a misspelt name, and is left alone", async () => {
    expect(await check(box.url, ["--zone", "hose-1"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("house-1"),
    });
  });
});

/** Each model has a port of its own, and a box takes twelve. */
const PARTS = Math.ceil(CATALOG.length / 12);

test.each([...Array(PARTS).keys()])("every model passes, as it is found (part %i)", async (part) => {
  const models = CATALOG.map(({ model }) => model.id).filter((_, index) => index % PARTS === part);
  const box = await serve({
    version: 1,
    ports: models.map((id) => ({ id, type: "simulator" })),
    devices: models.map((id) => ({ id, model: id, port: id, zones: 1 })),
  });
  const { status, failures } = await check(box.url);
  expect([failures, status]).toEqual([[], 0]);
  await box.stop();
});

describe("real faults", () => {
  test("an amplifier that has gone", async () => {
    const unit = await simulate("arcam-avr750");
    const box = await serve({
      version: 1,
      ports: [{ id: "lan", type: "tcp", host: "127.0.0.1", port: unit.port }],
      devices: [{ id: "cinema", model: "arcam-avr750", port: "lan" }],
    });
    await box.until("/api/devices/cinema", { online: true });
    await unit.stop();
    expect(await check(box.url)).toMatchObject({
      status: 1,
      failures: [expect.stringMatching(/^cinema .* 503/)],
    });
  });

  test("a restart during the check", async () => {
    const config = settingsFile(RACK);
    const box = await serve(["--config", config]);
    await box.until("/api/system", { uptime: 3 });
    const checking = new Child(process.execPath, [MAIN, "check", box.url, "--seconds", "10"]);
    await checking.printed(/Changing a zone/);
    await box.stop("SIGKILL");
    await serve(["--config", config, "--port", new URL(box.url).port]);
    expect(await checking.result()).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/FAILED +Restarts: the box restarted during the check/),
    });
  });

  test("a crash fails the run after it, and is a note from then on", async () => {
    const config = settingsFile(RACK);
    await serveAndCrash(config, /listening/);
    const box = await serve(["--config", config]);
    const { failures, stdout } = await check(box.url);
    expect(failures).toEqual([
      expect.stringMatching(/^Log: the last run ended in a crash.*RangeError: planted/),
    ]);
    expect(stdout).toContain("at process.plantedFault");
    await box.stop();
    expect(await check((await serve(["--config", config])).url)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/note +Log: an earlier crash/),
    });
  });

  test("no box at all", async () => {
    const box = await serve(RACK);
    await box.stop();
    expect(await check(box.url)).toMatchObject({ status: 1, stderr: expect.stringContaining("refused") });
  });
});

describe("--zone", () => {
  test.each([
    ["that plays loses a step of volume", {}, "volume"],
    ["that is muted keeps its volume", { mute: true }, "treble"],
  ])("one %s, is never louder, and ends as it was", async (_, state, control) => {
    const box = await serveRack();
    await box.set({ power: true, ...state });
    const before = await box.zones();
    const steps: any[] = [];
    const { url } = await meddleWith(
      box,
      on("PATCH", (one) => one.edit((zone) => steps.push(levelsOf(zone)))),
    );
    expect(await check(url, ["--zone", "house-1"])).toMatchObject({ status: 0, failures: [] });
    expect(steps).toEqual([{ ...before[0], [control]: expect.any(Number) }, before[0]]);
    expect(steps[0][control]).toBeLessThan(before[0][control]);
    expect(await box.zones()).toEqual(before);
  });

  test("one that is off is not switched on", async () => {
    const box = await serveRack();
    await box.set({ power: false });
    const before = await box.zones();
    const { url, seen } = await meddleWith(box);
    const { failures } = await check(url, ["--zone", "house-1"]);
    expect(failures).toEqual([expect.stringContaining("Switch it on")]);
    expect([seen.filter((line) => line.startsWith("PATCH")), await box.zones()]).toEqual([[], before]);
  });

  test("one that someone turns down meanwhile is not turned up again", async () => {
    const box = await serveRack();
    const { url } = await meddleWith(
      box,
      on("PATCH", (one) => one.edit(() => box.set({ volume: 5 }))),
    );
    expect((await check(url, ["--zone", "house-1"])).failures).toEqual([
      expect.stringContaining("left at 5"),
    ]);
    expect((await box.zones())[0].volume).toBe(5);
  });

  test("a Ctrl-C in the middle waits until it is put back", async () => {
    const box = await serveRack();
    const { url } = await meddleWith(
      box,
      on("PATCH", (one) => one.edit(() => void checking.stop("SIGINT"))),
    );
    const checking = new Child(process.execPath, [MAIN, "check", url, "--zone", "house-1"]);
    expect(await checking.exited).toBeNull();
    expect((await box.zones())[0].volume).toBe(30);
  });
});

describe("the password", () => {
  async function locked(sections = {}) {
    const box = await serveRack(sections);
    await box.request("PUT", "/api/password", { password: PASSWORD });
    return box;
  }

  test("opens the log; without it, the report says what was skipped; a wrong one is tried once", async () => {
    const box = await locked();
    expect(await check(box.url, [], PASSWORD)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/ok +Log/),
    });
    expect(await check(box.url)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/skipped +API: these need the password: .*\/api\/config[^]*skipped +Log/),
    });
    expect((await check(box.url, [], "a wrong guess")).failures).toEqual([
      "Password: the box did not take it",
    ]);
  });

  test("a box that shows nothing without it does not pass without it", async () => {
    const box = await locked({ control: "password" });
    expect((await check(box.url)).failures).toEqual([expect.stringMatching(/^Password: /)]);
  });

  test("is not in the report, and nor is the broker's", async () => {
    const gone = await simulate("arcam-avr750");
    await gone.stop();
    const box = await locked({
      mqtt: { host: "127.0.0.1", port: gone.port, username: "box", password: "broker secret" },
    });
    await eventually(() => expect(box.stdout).toContain("MQTT: "));
    const { stdout, stderr, failures } = await check(box.url.replace("//", "//me:url-secret@"), [], PASSWORD);
    expect(failures).toEqual([expect.stringMatching(/^Box: MQTT: /)]);
    expect(stdout + stderr).not.toMatch(new RegExp(`secret|${PASSWORD}`));
  });
});
