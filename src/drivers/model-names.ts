import type { Model } from "./family.js";

/** People and units write a model's name in many ways, such as "CAV6.6", "Lync 12" and "Wangine_MCA66". */
function plain(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, "");
}

function withoutMaker({ id }: Model): string {
  return plain(id.slice(id.indexOf("-") + 1));
}

/** Whether `name` could stand for this model. One that is cut short, such as "MZ", stands for several. */
export function mayBeCalled(model: Model, name: string): boolean {
  const { id, name: fullName } = model;
  const given = plain(name);
  return (
    given !== "" &&
    (plain(id).includes(given) || plain(fullName).includes(given) || given.endsWith(withoutMaker(model)))
  );
}

/** What to tell the owner if a unit calls itself `name`, which is not the model in the settings. */
export function explainOtherModel(models: readonly Model[], model: Model, name: unknown): string | undefined {
  if (typeof name !== "string" || name === "") return undefined;
  // "AVR5" is a model's whole name, and so is not short for "AVR550".
  const exact = models.find((other) => withoutMaker(other) === plain(name));
  const right = (exact ? [exact] : models.filter((other) => mayBeCalled(other, name))).map(({ id }) => id);
  if (right.includes(model.id)) return undefined;
  const remedy =
    right.length > 0
      ? `Choose the model ${right.join(" or ")}.`
      : "ampbridge does not know that model, so some sources and commands may be wrong.";
  return `The unit calls itself "${name}", but the settings say ${model.name}. ${remedy}`;
}
