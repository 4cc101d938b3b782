// FilterFit.receive. The samples stay on this side, and the module asks for a range at a time.
import { receive as receiveInModule } from "filterfit-wasm";

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

/** What is not a number becomes NaN, which the module refuses by its index. */
function numbersIn(list: ArrayLike<unknown>, start: number, end: number): Float64Array {
  // A buffer that was transferred meanwhile has no length, and no subarray.
  if (list instanceof Float64Array && end <= list.length) return list.subarray(start, end);
  const numbers = new Float64Array(end - start);
  for (let index = start; index < end; index++) {
    const value = list[index];
    numbers[index - start] = typeof value === "number" ? value : NaN;
  }
  return numbers;
}

export function receive(volts: unknown, options?: Partial<FilterFit.ReceiveOptions>): Promise<FilterFit.Reception> {
  const { sample_hz, periodic, frequency_hz, signal, on_progress } = options ?? {};
  if (!isList(volts)) throw new Error("volts: expected a list of samples, such as a Float64Array");
  if (typeof (periodic ?? false) !== "boolean") throw new Error("periodic: expected true or false");
  if (!isList(frequency_hz ?? [])) throw new Error("frequency_hz: expected a list of frequencies in hertz");
  if (on_progress && typeof on_progress !== "function") throw new Error("on_progress: expected a function");
  if (signal && typeof signal.throwIfAborted !== "function") throw new Error("signal: expected an AbortSignal");
  return receiveInModule(
    volts.length,
    (start, end) => numbersIn(volts, start, end),
    typeof sample_hz === "number" ? sample_hz : NaN,
    periodic ?? false,
    frequency_hz ? numbersIn(frequency_hz, 0, frequency_hz.length) : undefined,
    (progress) => {
      signal?.throwIfAborted();
      on_progress?.(progress);
    },
  );
}
