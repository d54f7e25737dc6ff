/* See sha256.ts. */
#include "arguments.h"
#include "fips180.h"

static void *wholeAt(xsMachine *the, int index, size_t length)
{
	Bytes buffer = bytesAt(the, index, true);
	if (buffer.length != length)
		xsRangeError("the buffer must have %d bytes", (int)length);
	return buffer.bytes;
}

void xs_sha256_begin(xsMachine *the)
{
	struct sha256 state = {0};
	sha256_create(&state);
	xsmcSetArrayBuffer(xsResult, &state, sizeof(state));
}

void xs_sha256_update(xsMachine *the)
{
	Bytes from = bytesAt(the, 1, false);
	sha256_update(wholeAt(the, 0, sizeof(struct sha256)), from.bytes, from.length);
}

void xs_sha256_finish(xsMachine *the)
{
	sha256_fin(wholeAt(the, 0, sizeof(struct sha256)), wholeAt(the, 1, SHA256_DGSTSIZE));
}
