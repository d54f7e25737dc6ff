import { readFileSync } from "node:fs";
import { meddleWith } from "../support/meddler.js";
import { button, card, describeOnPhones, field, sees, serveRack, stroke } from "./phone.js";

describeOnPhones("the page's rarer corners", (open) => {
  test("a long pull on a sheet's title closes it, and a short one does not", async () => {
    const page = await open((await serveRack()).url);
    const sheet = page.getByRole("dialog");
    await card(page, "Kitchen").getByRole("link").tap();
    const title = sheet.getByRole("heading", { level: 2 });
    await title.click({ trial: true });
    const start = (await title.boundingBox())!;
    const pull = (...distances: number[]) =>
      stroke(page, ...distances.map((distance) => ({ x: start.x + 20, y: start.y + 10 + distance })));
    await pull(0, 30, 60);
    await page.waitForTimeout(300);
    expect(await title.boundingBox()).toEqual(start);
    await pull(0, 60, 120);
    await sheet.waitFor({ state: "detached" });
  });

  test("a board's pins are moved, taken away and given back", async () => {
    const box = await serveRack();
    const { url } = await meddleWith(box, (passage) => {
      if (passage.line === "GET /api/system") passage.edit((system) => (system.board = "esp32"));
    });
    const page = await open(`${url}/#/settings/general`);
    await page.getByText("Pins", { exact: true }).tap();
    for (const [typed, pins] of [
      [["17", "-1"], { rs232Tx: 17, led: -1 }],
      [["", ""], undefined],
    ] as const) {
      await field(page, "RS-232 TX").fill(typed[0]);
      await field(page, "LED").fill(typed[1]);
      await button(page, "Save").tap();
      await button(page, "Save").waitFor({ state: "hidden" });
      expect((await box.request("GET", "/api/config")).body.pins).toEqual(pins);
    }
  });

  test("the YAML for Home Assistant is downloaded", async () => {
    const box = await serveRack({ mqtt: { enabled: false, host: "127.0.0.1" } });
    const page = await open(`${box.url}/#/settings/mqtt`);
    await sees(page, "Media players");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByText("Media players").tap(),
    ]);
    expect(download.suggestedFilename()).toMatch(/\.yaml$/);
    const text = readFileSync(await download.path(), "utf8");
    expect(text).toContain('name: "Kitchen"');
    expect(text).toBe((await box.request("GET", "/api/home-assistant.yaml")).body);
  });
});
