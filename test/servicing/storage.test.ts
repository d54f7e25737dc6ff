import { VirtualStorage } from "../../hosts/simulator/virtual-storage.js";
import { startApp } from "../../src/app.js";
import { finish } from "../../src/steps.js";
import { StoredSettings } from "../../src/system/settings-store.js";
import { summarise } from "../../src/system/settings-text.js";
import { loaded, replace } from "../support/configuration.js";
import { detailsOf, house, ServiceBench } from "./bench.js";

/** How a board keeps and reads its settings. test/servicing/files.test.ts has the same for a PC. */

function restart(box: ServiceBench) {
  box.app.close();
  startApp(box.host, { port: 80 });
  box.clock.advance(20_000);
}

function damage(box: ServiceBench, name: string) {
  const bytes = box.host.storage.values.get(name)!;
  bytes[bytes.length - 1] ^= 1;
  return bytes.slice();
}

describe("G12: damage", () => {
  test.each(["password.a0", "password.b0"])(
    "to %s never brings an old password back, and is told",
    (name) => {
      const box = new ServiceBench(house());
      box.http.request("PUT", "/api/password", { password: "the first one" });
      box.http.request(
        "PUT",
        "/api/password",
        { password: "the second one" },
        { Authorization: "Bearer the first one" },
      );
      const damaged = damage(box, name);
      restart(box);
      const logIn = (password: string) => box.http.request("POST", "/api/login", { password }).status;
      expect([logIn("the first one"), logIn("the second one")]).toEqual([401, 200]);
      expect(detailsOf(box.get("/api/system").warnings)).toEqual([
        expect.stringContaining("the password is damaged"),
      ]);
      expect(box.host.storage.read("password.x0")).toEqual(damaged);
    },
  );

  test.each([
    [["settings.b0"], "First", "The other copy is in use"],
    [["settings.b0", "settings.a0"], "ampbridge", "No copy is whole"],
  ])("to %j is told at the start, and the copy outlasts later saves", (names, name, outcome) => {
    const box = new ServiceBench(house());
    for (const each of ["First", "Second"]) box.reconfigure({ name: each });
    const damaged = names.map((each) => damage(box, each)).at(-1);
    restart(box);
    expect(box.get("/api/system")).toMatchObject({
      name,
      warnings: [{ detail: expect.stringContaining(outcome) }],
    });
    expect(box.host.logged).toContainEqual(expect.stringContaining(outcome));
    for (const each of ["Third", "Fourth"]) box.reconfigure({ name: each });
    expect([box.host.storage.read("settings.x0"), box.get("/api/system").warnings]).toEqual([damaged, []]);
  });
});

test("G11: a secret that is removed is in no copy", () => {
  const storage = new VirtualStorage();
  const holds = () => Buffer.concat([...storage.values.values()]).includes("hunter2");
  replace(loaded(storage), house({ mqtt: { host: "127.0.0.1", password: "hunter2" } }));
  expect(holds()).toBe(true);
  replace(loaded(storage), house({ mqtt: { host: "127.0.0.1", password: "" } }));
  expect(holds()).toBe(false);
});

describe("G14: large settings", () => {
  const scenes = (count: number) =>
    Array.from({ length: count }, (_, index) => ({
      id: `scene${index}`,
      do: Array.from({ length: 14 }, () => ({
        zone: "house-1",
        set: { power: true, source: "Radio", volume: 30 },
      })),
    }));

  test("are taken back as an indented backup", () => {
    const box = new ServiceBench(house({ scenes: scenes(28) }));
    const backup = JSON.stringify(box.get("/api/config"), null, 2);
    expect(backup.length).toBeGreaterThan(64_000);
    expect(box.http.request("PUT", "/api/config", backup).status).toBe(200);
  });

  test("that are over the limit already may shrink and be put back, but not grow", () => {
    const settings = house({ scenes: scenes(38) });
    const prepare = (host) =>
      finish(new StoredSettings(host.storage).save(settings, finish(summarise(settings))));
    const box = new ServiceBench(house(), { prepare });
    const statusOf = (method: string, path: string, body?: object) =>
      box.http.request(method, `/api/${path}`, body).status;
    expect(JSON.stringify(settings).length).toBeGreaterThan(32 * 1024);
    expect([
      statusOf("DELETE", "scenes/scene0"),
      statusOf("POST", "config/revert"),
      statusOf("PUT", "scenes/more", {}),
    ]).toEqual([204, 200, 413]);
  });
});

describe("G15: a board, which takes only plain UTF-8,", () => {
  const text = JSON.stringify({ version: 1, name: "Küche", ports: [], devices: [] }, null, 2);
  const put = (body: string | Buffer) =>
    new ServiceBench(house(), { startMs: 100 }).http.request("PUT", "/api/config", body, {
      "Content-Type": "application/json",
    });

  test.each([
    ["Windows-1252", Buffer.from(text, "latin1"), "name: this is not Unicode text; save it as UTF-8"],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le"), "this is UTF-16 text"],
    ["version 2", text.replace("1,", '2, "future": {},'), "these settings are version 2"],
    [
      "no-break spaces",
      text.replaceAll("  ", "\u00a0\u00a0"),
      "a no-break space in place of a plain one at line 2",
    ],
    [
      "a space after a host",
      text.replace("1,", '1, "mqtt": {"host": "127.0.0.1 "},'),
      "mqtt.host: must have no space",
    ],
    ["a name of 49 emoji", text.replace("Küche", "🎵".repeat(49)), "at most 48 characters"],
  ])("names the cause for %s", (_, body, cause) => {
    expect(put(body).body.detail).toContain(cause);
  });

  test("takes a name of 48 emoji, and one that an earlier release garbled", () => {
    for (const name of ["🎵".repeat(48), "K\ufffdche"])
      expect(put(text.replace("Küche", name)).body.name).toBe(name);
  });

  test("shows a room with a blank name under its usual one, and warns of it", () => {
    const box = new ServiceBench(house({ zones: [{ id: "house-1", name: " " }] }));
    expect(box.get("/api/zones/house-1").name).toBe("House 1");
    expect(box.get("/api/system").warnings).toEqual([
      { path: "zones[0].name", detail: "The room House 1, name: is blank" },
    ]);
  });
});
