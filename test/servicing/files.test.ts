import { once } from "node:events";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { dirname, join } from "node:path";
import { type Bridge, startBridge } from "../../hosts/desktop/index.js";
import { settingsFile } from "../support/command-line.js";
import { eventually } from "../support/processes.js";

/** How a PC keeps and reads its settings, with real files. */

const RACK = {
  version: 1,
  name: "Küche",
  ports: [{ id: "wire", type: "simulator" }],
  devices: [{ id: "amp", model: "arcam-avr750", port: "wire" }],
  hostNames: ["rack.example"],
};
const PLAIN = JSON.stringify(RACK, null, 2);
const SCENE = JSON.stringify({ do: [{ zone: "amp-1", set: { power: true } }] });

const running: Bridge[] = [];
const stop = () => Promise.all(running.splice(0).map((bridge) => bridge.close()));
afterEach(stop);

async function start(config: string, port = 0) {
  const log: string[] = [];
  const bridge = await startBridge({ config, port, log: (line) => log.push(line) });
  running.push(bridge);
  async function request(method: string, path: string, body?: string | Buffer) {
    const response = await fetch(`${bridge.url}/api/${path}`, {
      method,
      body,
      headers: { "Content-Type": "application/json" },
    });
    return { status: response.status, body: JSON.parse((await response.text()) || "null") };
  }
  return { request, log, port: +new URL(bridge.url).port };
}

const dataOf = (config: string, name = "") => join(dirname(config), "rack.data", name);
const filesWith = (config: string, text: string) =>
  readdirSync(dataOf(config)).filter((name) =>
    readFileSync(dataOf(config, name), "latin1").replaceAll("\0", "").includes(text),
  );

/** A loopback server that keeps what it is sent. */
async function broker() {
  const heard: string[] = [];
  const server = createServer((socket) =>
    socket.on("data", (bytes) => heard.push(`${bytes}`)).on("error", () => {}),
  ).unref();
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    heard,
    mqtt: { host: "127.0.0.1", port: (server.address() as AddressInfo).port, username: "box" },
  };
}

test("G10: no copy of the owner's comments is ever overwritten", async () => {
  const config = settingsFile(`// The amplifier is in the loft.\n${PLAIN}`);
  await (await start(config)).request("PUT", "scenes/one", SCENE);
  await stop();
  writeFileSync(config, `// The cable is crossed.\n${readFileSync(config)}`);
  await (await start(config)).request("PUT", "scenes/two", SCENE);
  expect([filesWith(config, "in the loft"), filesWith(config, "is crossed")]).toEqual([
    ["settings-as-typed.json"],
    ["settings-as-typed-2.json"],
  ]);
});

test("the last save can be taken back after a restart", async () => {
  const config = settingsFile(PLAIN);
  const first = await start(config);
  expect((await first.request("POST", "config/revert")).status).toBe(409);
  await first.request("PUT", "config", JSON.stringify({ ...RACK, devices: [] }));
  await stop();
  expect((await (await start(config)).request("POST", "config/revert")).body).toEqual(RACK);
  expect(JSON.parse(readFileSync(config, "utf8"))).toEqual(RACK);
});

describe("G11: the last good settings", () => {
  test("are not replaced by a file that the last of the checks refuses", async () => {
    const config = settingsFile(PLAIN);
    const { port } = await start(config);
    await stop();
    writeFileSync(config, JSON.stringify({ ...RACK, shares: [{ port: "wire", listen: port }] }));
    await expect(start(config, port)).rejects.toThrow("shares[0].listen");
    expect(JSON.parse(readFileSync(dataOf(config, "last-good-settings.json"), "utf8"))).toEqual(RACK);
  });

  test("still have the broker's password, when they are copied over a broken file", async () => {
    const { heard, mqtt } = await broker();
    const config = settingsFile({ ...RACK, mqtt: { ...mqtt, password: "hunter2" } });
    await start(config);
    await eventually(() => expect(heard.splice(0)).not.toEqual([]));
    await stop();
    copyFileSync(dataOf(config, "last-good-settings.json"), config);
    await start(config);
    await eventually(() => expect(heard.join()).toContain("hunter2"));
  });

  test.each(["utf8", "utf16le"] as const)(
    "and every other copy of a file in %s lose a password that is removed",
    async (encoding) => {
      const { mqtt } = await broker();
      const config = settingsFile(
        Buffer.from(
          `\ufeff// Mine\n${JSON.stringify({ ...RACK, mqtt: { ...mqtt, password: "hunter2" } })}`,
          encoding,
        ),
      );
      const box = await start(config);
      expect(filesWith(config, "hunter2")).not.toEqual([]);
      await box.request("PUT", "config", JSON.stringify({ ...RACK, mqtt: { ...mqtt, password: "" } }));
      expect([filesWith(config, "hunter2"), filesWith(config, "// Mine")]).toEqual([
        [],
        ["settings-as-typed.json"],
      ]);
    },
  );
});

test("G12: an emptied serial number is told at the start and on the health screen, and left as it is", async () => {
  const config = settingsFile(PLAIN);
  await start(config);
  await stop();
  writeFileSync(dataOf(config, "serial-number"), "");
  const { request, log } = await start(config);
  const told = expect.stringContaining("serial-number is damaged");
  expect((await request("GET", "system")).body).toMatchObject({
    identity: expect.stringMatching(/^\w{12}$/),
    warnings: [{ detail: told }],
  });
  expect([log, readFileSync(dataOf(config, "serial-number"), "utf8")]).toEqual([
    expect.arrayContaining([told]),
    "",
  ]);
});

test("G13: a second copy on one data folder refuses to start, until the first has ended", async () => {
  const config = settingsFile(PLAIN);
  await start(config);
  await expect(start(config)).rejects.toThrow("another ampbridge is already using");
  await stop();
  await start(config);
});

test("G14: a scene can be deleted from a file of 42 KB, and the indented backup put back", async () => {
  const actions = Array.from({ length: 15 }, () => ({
    zone: "amp-1",
    set: { power: true, volume: 30, mute: false },
  }));
  const settings = {
    ...RACK,
    scenes: Array.from({ length: 46 }, (_, index) => ({ id: `scene${index}`, do: actions })),
  };
  expect(JSON.stringify(settings).length).toBeGreaterThan(42_000);
  const { request } = await start(settingsFile(settings));
  expect((await request("DELETE", "scenes/scene0")).status).toBe(204);
  expect((await request("PUT", "config", JSON.stringify(settings, null, 2))).body).toEqual(settings);
});

describe("G15: a file as people save it", () => {
  const throughApi = async (file: string | Buffer) =>
    (await start(settingsFile({ version: 1, ports: [], devices: [] }))).request("PUT", "config", file);

  test.each([
    ["UTF-8 with a byte-order mark and CRLF", `\ufeff${PLAIN.replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\ufeff${PLAIN}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${PLAIN}`, "utf16le").swap16()],
    ["no-break spaces", PLAIN.replaceAll("  ", "\u00a0\u00a0")],
    ["comments and a trailing comma", `// Ours\n${PLAIN.replace(/]\n}$/, "],\n}")}`],
    [
      "capitals",
      PLAIN.replace("arcam-avr750", "Arcam-AVR750")
        .replace("simulator", "Simulator")
        .replace("devices", "Devices"),
    ],
    ["a space after a host", PLAIN.replace("rack.example", "rack.example ")],
  ])("reads the same through the API and --config: %s", async (_, file) => {
    expect((await (await start(settingsFile(file))).request("GET", "config")).body).toEqual(RACK);
    expect((await throughApi(file)).body).toEqual(RACK);
  });

  test.each([
    ["Windows-1252", Buffer.from(PLAIN, "latin1"), "line 3: this is not Unicode text"],
    ["version 2", PLAIN.replace("1,", '2, "future": {},'), "these settings are version 2"],
  ])("is refused by both for the same cause: %s", async (_, file, cause) => {
    await expect(start(settingsFile(file))).rejects.toThrow(cause);
    expect((await throughApi(file)).body.detail).toContain(cause);
  });
});
