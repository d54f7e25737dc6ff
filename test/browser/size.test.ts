import { readdirSync, readFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { ROOT, serve } from "../support/command-line.js";

const FOLDER = join(ROOT, "dist/page");
const FILES = readdirSync(FOLDER).map((file) => ({
  name: file.replace(/\.gz$/, ""),
  bytes: readFileSync(join(FOLDER, file)),
}));

const sizeOf = (files) => files.reduce((size, { bytes }) => size + bytes.length, 0);

test("the household's part is at most 28 kB gzipped, and the whole page at most 62 kB", () => {
  const household = FILES.filter(({ name }) => !name.startsWith("installer."));
  expect(household.map(({ name }) => name)).toEqual(expect.arrayContaining(["index.html", "app.js"]));
  expect(sizeOf(household)).toBeLessThanOrEqual(28_000);
  expect(sizeOf(FILES)).toBeLessThanOrEqual(62_000);
});

test("every file is served as it is stored, and revalidated by its ETag", async () => {
  const box = await serve({ version: 1, ports: [], devices: [] });
  for (const { name, bytes } of FILES) {
    const answer: any = await new Promise((resolve) => get(`${box.url}/${name}`, { agent: false }, resolve));
    expect(Buffer.concat(await answer.toArray()).equals(bytes)).toBe(true);
    expect(answer.headers).toMatchObject({ "content-encoding": "gzip", "cache-control": "no-cache" });
    const again = await box.request("GET", `/${name}`, undefined, { "If-None-Match": answer.headers.etag });
    expect([name, again.status]).toEqual([name, 304]);
  }
});
