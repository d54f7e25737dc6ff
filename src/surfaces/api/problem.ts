import { frozen } from "../../frozen.js";
import { Invalid } from "../../json/invalid.js";
import { objectOf, type Schema } from "../../json/schema.js";
import { problem, refusalOf } from "../../net/http/answer.js";
import type { Answer } from "../../net/http/exchange.js";
import { HttpError } from "../../net/http/http-error.js";
import { NotSaved } from "../../system/configuration.js";

/** The body of every refusal. */
export const PROBLEM_SCHEMA: Schema = frozen(
  objectOf(
    {
      type: { type: "string" },
      title: { type: "string" },
      status: { type: "integer" },
      detail: { type: "string", description: "What went wrong, and what to do" },
      field: { type: "string", description: "The part of the input at fault, such as devices[1].model" },
    },
    ["type", "status", "detail"],
  ),
);

const INVALID_STATUS = frozen({ malformed: 400, missing: 404, unsupported: 422 });
const NOT_SAVED_STATUS = frozen({ conflict: 409, size: 413, storage: 500 });

/** The refusal that an exception stands for. Undefined if the fault is the box's own. */
export function refusalFor(error: unknown): Answer | undefined {
  if (error instanceof Invalid) {
    return problem(INVALID_STATUS[error.kind], error.message, undefined, error.field || undefined);
  }
  if (error instanceof NotSaved) return problem(NOT_SAVED_STATUS[error.kind], error.message);
  return error instanceof HttpError ? refusalOf(error) : undefined;
}
