import axe from "axe-core";
import type { Page } from "playwright-core";
import { button, card, describeOnPhones, field, RACK, sees, serveRack } from "./phone.js";

const FURNISHED = {
  ports: [...RACK.ports, { id: "loose", type: "serial", path: `${__dirname}/no-such-port` }],
  devices: [...RACK.devices, { id: "shed", model: "htd-mca66", port: "loose", zones: 1 }],
  scenes: [{ id: "dinner", name: "Dinner", do: [{ zone: "house-1", set: { power: true } }] }],
  axiumServer: { infrared: true, zones: ["house-1"] },
};

/** What axe finds wrong, and any sideways scrolling. */
async function faultsOf(page: Page): Promise<string[]> {
  await page.waitForTimeout(300);
  const { violations } = (await page.evaluate("axe.run({ resultTypes: ['violations'] })")) as axe.AxeResults;
  const isTooWide = await page.evaluate(() =>
    [document.documentElement, ...document.querySelectorAll("dialog")].some(
      (box) => box.scrollWidth > box.clientWidth,
    ),
  );
  return [
    ...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
    ...(isTooWide ? ["it scrolls sideways"] : []),
  ].map((fault) => `${new URL(page.url()).hash} ${fault}`);
}

describeOnPhones("accessibility", (open) => {
  test.each([
    ["light, on a small phone", { colorScheme: "light", viewport: { width: 320, height: 640 } }],
    ["dark, on a desktop", { colorScheme: "dark", viewport: { width: 1200, height: 800 }, isMobile: false }],
  ] as const)("axe finds no fault in any screen: %s", async (_, options) => {
    const box = await serveRack(FURNISHED);
    await box.set("cinema-1", { power: true });
    const page = await open(box.url, options);
    await page.evaluate(axe.source);
    const faults: string[] = [];
    const inspect = async () => faults.push(...(await faultsOf(page)));

    await button(page, "Dinner").click();
    await button(page, "Shed power").click();
    await sees(page, "The amplifier did not answer");
    await inspect();
    for (const sheet of ["zones/cinema-1", "zones/shed-1", "groups/inside", "scenes"]) {
      await page.goto(`${box.url}/#/${sheet}`);
      await page.getByRole("dialog").waitFor();
      await inspect();
    }
    await page.goto(`${box.url}/#/settings`);
    await sees(page, "Wire monitor");
    await inspect();
    const screens = await page
      .locator("nav .row")
      .evaluateAll((links: any[]) => links.map(({ href }) => href));
    expect(screens.length).toBeGreaterThan(10);
    for (const screen of screens) {
      await page.goto(screen);
      await inspect();
      const add = page.locator("button.row.quiet").first();
      if ((await add.count()) === 0) continue;
      await add.click();
      await page.getByRole("dialog").waitFor();
      await inspect();
      await button(page, "Close").click();
      await page.getByRole("dialog").waitFor({ state: "hidden" });
    }
    expect(faults).toEqual([]);
  });

  test("a keyboard reaches a room's controls, and gets its place back after a sheet", async () => {
    const box = await serveRack();
    const page = await open(box.url);
    const link = card(page, "Kitchen").getByRole("link");
    await link.press("Enter");
    await page.getByRole("dialog").waitFor();
    await page.keyboard.press("Escape");
    await page.getByRole("dialog").waitFor({ state: "hidden" });
    await link.and(page.locator(":focus")).waitFor();
    for (const name of ["Kitchen source", "Kitchen power", "Mute Kitchen", "Kitchen volume"]) {
      await page.keyboard.press("Tab");
      await field(page, name).and(page.locator(":focus")).waitFor();
    }
  });
});
