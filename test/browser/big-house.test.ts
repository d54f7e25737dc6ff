import type { Page } from "playwright-core";
import { meddleWith } from "../support/meddler.js";
import { eventually } from "../support/processes.js";
import { ROOMS, serveBigHouse } from "./big-house.js";
import {
  button,
  card,
  choose,
  describeInBothBrowsers,
  field,
  hasValue,
  isInSight,
  sees,
  SMALL_PHONE,
  tap,
  touch,
} from "./phone.js";

const hasFirst = (page: Page, names: string[]) =>
  eventually(async () => {
    expect((await page.locator("article h3").allTextContents()).slice(0, names.length)).toEqual(names);
  }, 20_000);
const chosenRooms = (page: Page) =>
  page.getByRole("dialog").getByRole("button", { pressed: true }).allTextContents();

describeInBothBrowsers("24 rooms on a small phone", (open) => {
  test("rooms that play come first under their whole names, and All off stays in reach", async () => {
    const kids = ["Kids bedroom east", "Kids bedroom west"];
    const box = await serveBigHouse(...kids);
    const page = await open(box.url, SMALL_PHONE);
    await hasFirst(page, [...kids, "Outside", "Kitchen"]);
    const cutShort = await page
      .locator("article h3 span")
      .evaluateAll((names) => names.filter((name) => name.scrollWidth > name.clientWidth).length);
    expect(cutShort).toBe(0);
    for (const name of [...kids, "Outside"]) await isInSight(card(page, name).getByRole("heading"));
    await isInSight(page.getByRole("link", { name: "Save scene" }));

    await tap(button(page, "Games room power"));
    await isInSight(button(page, "All off"));
    await sees(page, "3 rooms on");
    // It stays under the finger for now, and moves up once the page is left alone.
    await isInSight(button(page, "Games room power"));
    expect(await page.locator("article h3").last().textContent()).toBe("Games room");
    await hasFirst(page, [...kids, "Games room", "Outside"]);
  });

  test("two rooms of other makes are added to what the kitchen plays with four taps, and share a slider", async () => {
    const box = await serveBigHouse("Kitchen");
    for (const [room, volume] of [
      ["Patio", 20],
      ["Library", 10],
    ] as const)
      for (const changes of [{ power: true, volume }, { power: false }])
        await box.request("PATCH", box.path(room), changes);
    const page = await open(box.url, SMALL_PHONE);
    const sheet = page.getByRole("dialog");
    const taps = [
      card(page, "Kitchen").getByRole("link"),
      ...["Play this in other rooms", "Patio", "Library"].map((name) => button(sheet, name)),
    ];
    for (const target of taps) await tap(target);
    await box.until(box.path("Patio"), { power: true, source: 3 });
    await box.until(box.path("Library"), { power: true, source: 4 });
    await sees(card(page, "Kitchen"), "With Patio and Library");

    await box.request("PATCH", box.path("Patio"), { volume: 20 });
    await hasValue(field(sheet, "Patio volume"), 20);
    const haveVolumes = async (...volumes: number[]) => {
      for (const [at, room] of ["Kitchen", "Patio", "Library"].entries())
        await box.until(box.path(room), { volume: volumes[at] });
    };
    await touch(field(sheet, "All together volume"), 0.5, 0.3, 0.1);
    await haveVolumes(0, 0, 0);
    await touch(field(sheet, "All together volume"), 0.1, 0.3, 0.6);
    await haveVolumes(50, 40, 30);
    await touch(field(sheet, "Patio volume"), 0.4, 0.3, 0.2);
    await haveVolumes(50, 20, 30);
    await tap(button(sheet, "Library"));
    await box.until(box.path("Library"), { power: false });
  });

  test("the owner sets the order", async () => {
    const box = await serveBigHouse();
    const page = await open(`${box.url}/#/settings/order-of-rooms`, SMALL_PHONE);
    await sees(page, "each in this order");
    await choose(page, "Studio", "1");
    await choose(page, "Patio", "2");
    await tap(button(page, "Save"));
    await box.until(box.path("Patio"), { name: "Patio", position: 2 });
    await page.goto(`${box.url}/#`);
    await hasFirst(page, ["Outside", "Studio", "Patio", "Kitchen", "Dining room"]);
  });

  test("the rooms that are on are saved as a scene with three taps and its name", async () => {
    const box = await serveBigHouse("Kitchen", "Patio");
    const page = await open(box.url, SMALL_PHONE);
    for (const target of [page.getByRole("link", { name: "Save scene" }), field(page, "Name")]) {
      await isInSight(target);
      await tap(target);
    }
    await page.keyboard.type("Lunch");
    await isInSight(button(page, "Save"));
    await tap(button(page, "Save"));
    await sees(page, /^Saved Lunch$/);
    expect((await box.request("GET", "/api/scenes")).body.at(-1).do).toMatchObject(
      ["house-1", "wing-1"].map((zone) => ({ zone, set: { power: true, source: "Radio", volume: 30 } })),
    );
  });

  test("the scene's sheet, reloaded over a slow link, has all the rooms that are on", async () => {
    const playing = ROOMS.filter((_, at) => at % 2 === 0).slice(0, 11);
    const { url } = await meddleWith(await serveBigHouse(...playing), (passage) => {
      if (!passage.line.includes("events")) return;
      // 30 kB a second.
      let queue = Buffer.alloc(0);
      const drip = setInterval(() => {
        passage.response.write(queue.subarray(0, 1500));
        queue = queue.subarray(1500);
      }, 50);
      passage.response.on("close", () => clearInterval(drip));
      passage.filter((piece) => ((queue = Buffer.concat([queue, piece])), ""));
    });
    const page = await open(`${url}/#/scenes`, SMALL_PHONE);
    await page.getByRole("dialog").waitFor();
    expect(await chosenRooms(page)).toEqual(playing);
    await tap(button(page, "Choose all"));
    expect(await chosenRooms(page)).toEqual(ROOMS);
  });
});
