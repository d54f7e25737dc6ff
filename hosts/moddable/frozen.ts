/**
 * Takes the place of src/frozen.ts in the firmware, and in the tests. It also makes equal parts of constants into one
 * object, since the drivers' tables repeat thousands and each takes flash. So never tell such parts apart by identity.
 */
export function frozen<const T>(value: T): T {
  if (!isUnvisited(value)) return value;
  Object.seal(value);
  for (const [name, member] of Object.entries(value)) {
    if (typeof member !== "object") continue;
    const isNew = isUnvisited(member);
    frozen(member);
    if (isNew) sharing.pool?.add(member);
    (value as Record<string, unknown>)[name] = sharing.pool?.firstEqualTo(member) ?? member;
  }
  return Object.freeze(value);
}

/** The last thing to be preloaded calls this, or the pool would go into flash too. */
export function endSharing(): void {
  delete sharing.pool;
  Object.freeze(sharing);
}

function isUnvisited(value: unknown): value is object {
  return typeof value === "object" && value !== null && Object.isExtensible(value);
}

class Pool {
  private readonly numbers = new Map<unknown, number>();
  private readonly byContents = new Map<string, object>();
  private readonly firsts = new Map<unknown, object>();

  /** Its members are shared already, so they can be compared by identity. */
  add(part: object): void {
    // A pattern or a Map holds more than its members show.
    if (!Array.isArray(part) && Object.prototype.toString.call(part) !== "[object Object]") return;
    const contents = [
      Object.getPrototypeOf(part),
      (part as unknown[]).length,
      ...Object.entries(part).flat(),
    ];
    const key = contents.map((each) => this.numberOf(each)).join();
    if (!this.byContents.has(key)) this.byContents.set(key, part);
    this.firsts.set(part, this.byContents.get(key) as object);
  }

  firstEqualTo(part: unknown): object | undefined {
    return this.firsts.get(part);
  }

  private numberOf(value: unknown): number | undefined {
    if (!this.numbers.has(value)) this.numbers.set(value, this.numbers.size);
    return this.numbers.get(value);
  }
}

const sharing: { pool?: Pool } = { pool: new Pool() };
