import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import type { Page } from "playwright-core";
import { serve } from "../support/command-line.js";
import { newOwner } from "../system/update/signing.js";
import { button, choose, describeOnPhones, field, RACK, sees, serveRack } from "./phone.js";

const upload = (page: Page, label: string, contents: string | Uint8Array) =>
  field(page, label).setInputFiles({ name: "chosen", mimeType: "text/plain", buffer: Buffer.from(contents) });

async function downloadBy(page: Page, name: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, name).tap()]);
  return readFileSync(await download.path(), "utf8");
}

describeOnPhones("the installer's tools", (open) => {
  test("firmware is uploaded with progress, after a wrong key and a wrong image are turned away", async () => {
    const box = await serve();
    const owner = newOwner();
    const page = await open(`${box.url}/#/settings/firmware`);
    await upload(page, "Public key", "-----BEGIN PRIVATE KEY-----");
    await sees(page, "this is not a public key");
    await upload(page, "Public key", `${Buffer.from(owner.key).toString("hex")}\r\n`);
    await upload(page, "Firmware image", owner.sign(randomBytes(900_000), "other"));
    await sees(page, 'for the board "other"');

    const network = await page.context().newCDPSession(page);
    const slow = { offline: false, latency: 0, downloadThroughput: -1, uploadThroughput: 200_000 };
    await network.send("Network.emulateNetworkConditions", slow);
    await upload(page, "Firmware image", owner.sign(randomBytes(600_000), "desktop"));
    await sees(page, /^[1-9]\d%$/);
    await sees(page, "On trial");
    await box.until("/api/firmware", { state: "trial" });
  });

  test("a backup is downloaded, and a file is restored as people type it", async () => {
    const box = await serveRack();
    const page = await open(`${box.url}/#/settings/backup`);
    expect(JSON.parse(await downloadBy(page, "Download"))).toEqual({
      ...RACK,
      identity: expect.stringMatching(/^\w{12}$/),
    });

    const typed = `\ufeff{ // by hand
      "version": "1", "ports": [{ "id": "lan", "type": "Simulator" },],
      "devices": [{ "id": "tv", "model": "ARCAM-AVR450", "port": "lan", "options": { "gapMs": "20" } }],
    }`;
    await upload(page, "Restore", typed.replace('"port": "lan"', '"port": "wan"'));
    await sees(page, "chosen: line 3: The amplifier tv, port: unknown port");
    expect((await box.request("GET", "/api/config")).body).toEqual(RACK);
    await upload(page, "Restore", Buffer.from(typed.replaceAll("\n", "\r\n"), "utf16le"));
    await sees(page, "Settings restored");
    expect((await box.request("GET", "/api/config")).body).toEqual({
      version: 1,
      ports: [{ id: "lan", type: "simulator" }],
      devices: [{ id: "tv", model: "arcam-avr450", port: "lan", options: { gapMs: 20 } }],
    });
  });

  test("the console sends a native command, and shows its reply and its frames", async () => {
    const box = await serveRack();
    await box.set("cinema-1", { power: true });
    const page = await open(`${box.url}/#/settings/console`);
    await choose(page, "Amplifier", "Cinema");
    await choose(page, "Command", "Set volume");
    await field(page, "Volume").fill("45");
    await button(page, "Send").tap();
    await sees(page, "Confirmed");
    // The protocol document's own example of volume 45 in zone 1, and of its answer.
    await sees(page, "21 01 0D 01 2D 0D");
    await sees(page, "21 01 0D 00 01 2D 0D");
    expect(await downloadBy(page, "Export")).toMatch(
      /^\d\d:\d\d:\d\d\.\d{3}\tsent\t21 01 0D 01 2D 0D\tsetVolume/m,
    );
  });

  test("the monitor marks discarded bytes, and health counts them", async () => {
    const babbler = createServer((socket) => {
      const noise = setInterval(() => socket.write(Buffer.of(0xde, 0xad)), 200);
      socket
        .on("error", () => socket.destroy())
        .on("close", () => clearInterval(noise))
        .resume();
    });
    await once(babbler.listen(0, "127.0.0.1").unref(), "listening");
    const box = await serve({
      version: 1,
      ports: [{ id: "lan", type: "tcp", host: "127.0.0.1", port: (babbler.address() as AddressInfo).port }],
      devices: [{ id: "tv", model: "arcam-avr450", port: "lan" }],
    });
    const page = await open(`${box.url}/#/settings/wire-monitor`);
    await sees(page.locator(".frame", { hasText: "Discarded" }), "DE");
    await page.goto(`${box.url}/#/settings/health`);
    await page.locator("dl > div", { hasText: /^Bytes discarded[1-9]/ }).waitFor();
    await sees(page, "Offline");
    await box.stop();
    babbler.close();
  });
});
