import type { Settings } from "../../src/settings/settings.js";
import { rc5 } from "../ir/signals.js";
import { onXs, type Xs } from "./engine.js";
import { largeHouse } from "./racks.js";

const START_UP_MS = 60_000;

/** What Chrome on Android sends with a request of the phone page. */
const BROWSER = {
  Connection: "keep-alive",
  "sec-ch-ua-platform": '"Android"',
  "User-Agent":
    "Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Mobile Safari/537.36",
  "sec-ch-ua": '"Chromium";v="140", "Not=A?Brand";v="24", "Google Chrome";v="140"',
  "sec-ch-ua-mobile": "?1",
  Accept: "*/*",
  Origin: "http://127.0.0.1:80",
  Referer: "http://127.0.0.1/",
  "Accept-Encoding": "gzip, deflate",
  "Accept-Language": "en-GB,en-US;q=0.9,en;q=0.8",
};

async function browse(xs: Xs, method: string, path: string, body?: unknown): Promise<void> {
  const answer = await xs.call("request", method, path, body, BROWSER);
  if (answer.status >= 300) throw new Error(`${method} ${path}: ${JSON.stringify(answer.body)}`);
}

async function awaitVolume(xs: Xs, zone: string, isRight: (volume: number) => boolean): Promise<void> {
  await xs.call("wait", 3000);
  const { volume } = await xs.call("operate", zone, {});
  if (!isRight(volume!)) throw new Error(`${zone} has volume ${volume}`);
}

const EVERYDAY_USES: Readonly<Record<string, (xs: Xs) => Promise<unknown>>> = {
  "a phone opens its event stream": (xs) => xs.call("openEvents", "/api/events?snapshot=true"),
  "`GET /api/zones`": (xs) => browse(xs, "GET", "/api/zones"),
  "`GET` of devices, groups and scenes": async (xs) => {
    for (const list of ["devices", "groups", "scenes"]) await browse(xs, "GET", `/api/${list}`);
  },
  "`PATCH` of a zone": async (xs) => {
    for (const zone of ["rnet6-6", "lync-12", "cinema-1"])
      await browse(xs, "PATCH", `/api/zones/${zone}`, { power: true, source: 2, volume: 40 });
  },
  "a scene of six rooms": (xs) => browse(xs, "POST", "/api/scenes/dinner"),
  "`PATCH` of a group of six": (xs) => browse(xs, "PATCH", "/api/groups/downstairs", { volume: 45 }),
  "keypads, and polling": async (xs) => {
    for (const zone of ["rnet6-6", "lync-12", "cinema-1"]) await xs.call("operate", zone, { volume: 12 });
    await xs.call("wait", 20_000);
  },
  "a key of a remote": async (xs) => {
    await xs.call("receiveInfrared", rc5(16, 16, 0));
    await awaitVolume(xs, "rnet6-6", (volume) => volume > 12);
  },
  "an MQTT command": async (xs) => {
    await xs.call("publish", "house/zones/rnet6-6/set/volume", "10");
    await awaitVolume(xs, "rnet6-6", (volume) => volume === 5);
  },
  "All Off": (xs) => browse(xs, "POST", "/api/all-off"),
};

/** The longest callback, in byte codes, for each use of `largeHouse` while it feeds four event streams. */
export function longestCallbacks(): Promise<Record<string, number>> {
  return onXs(async (xs) => {
    await xs.call("startBox", largeHouse());
    await xs.call("wait", START_UP_MS);
    for (let phones = 0; phones < 3; phones++) await xs.call("openEvents", "/api/events");
    const longest: Record<string, number> = {};
    for (const [name, use] of Object.entries(EVERYDAY_USES)) {
      await xs.call("takeWork");
      await use(xs);
      await xs.call("wait", 1000);
      longest[name] = (await xs.call("takeWork")).longest;
    }
    const faults = await xs.call("faults");
    if (faults.length > 0) throw new Error(faults.join("\n"));
    return longest;
  });
}

/** The longest callback of start-up, of saving, and of announcing to MQTT, in byte codes. */
export function longestSlices(settings: Settings): Promise<Record<string, number>> {
  return onXs(async (xs) => {
    const longest: Record<string, number> = {};
    const measure = async (name: string, work: () => Promise<unknown>) => {
      await work();
      await xs.call("wait", START_UP_MS);
      longest[name] = (await xs.call("takeWork")).longest;
    };
    const save = (changes) => browse(xs, "PUT", "/api/config", { ...settings, ...changes });
    await measure("start-up", () => xs.call("startTimedBox", { ...settings, mqtt: undefined }));
    await measure("announcing to MQTT", () => save({}));
    await measure("saving the settings", () => save({ name: "Edited" }));
    const devices = settings.devices.map((device, index) => (index ? device : { ...device, zones: 5 }));
    await measure("saving with a wire of six units changed", () => save({ devices }));
    await measure("checking the settings", () =>
      browse(xs, "POST", "/api/config/check", { ...settings, devices }),
    );
    await measure("`GET` of the system, with its warnings", () => browse(xs, "GET", "/api/system"));
    await measure("saving a scene of every room", () => browse(xs, "PUT", "/api/scenes/all", {}));
    return longest;
  });
}

/**
 * Byte codes for a change at the amplifier to reach an event stream, and for a whole `PATCH` with its event.
 * Each is the least of several tries, since a round of polling may be under way.
 */
export function unitCosts(settings: Settings, zone: string): Promise<{ event: number; request: number }> {
  return onXs(async (xs) => {
    await xs.call("startBox", settings);
    await xs.call("wait", 2 * START_UP_MS);
    await browse(xs, "PATCH", `/api/zones/${zone}`, { power: true });
    await xs.call("openEvents", "/api/events");

    async function leastWork(change: (turn: number) => Promise<unknown>): Promise<number> {
      let least = Infinity;
      for (let turn = 0; turn < 40; turn++) {
        await xs.call("wait", 1700);
        await xs.call("takeEvents");
        await xs.call("takeWork");
        await change(turn);
        await xs.call("wait", 50);
        const { total } = await xs.call("takeWork");
        if ((await xs.call("takeEvents")).some(({ name }) => name === "zone")) least = Math.min(least, total);
      }
      return least;
    }
    return {
      event: await leastWork((turn) => xs.call("operate", zone, { volume: 10 + 4 * (turn % 2) })),
      request: await leastWork((turn) =>
        browse(xs, "PATCH", `/api/zones/${zone}`, { volume: 40 + 10 * (turn % 2) }),
      ),
    };
  });
}
