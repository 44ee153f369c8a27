// Each `method_name` installs `name`, in programs that mention it.
import { listIterator } from "./iteration.js";

type List = unknown[];
type Visit = (item: unknown, index: number, list: List) => unknown;
type Order = (a: unknown, b: unknown) => number;

export function define(
  type: { prototype: object },
  name: string,
  method: (this: never, ...args: never[]) => unknown,
): void {
  (type.prototype as Record<string, unknown>)[name] = method;
}

declare const ArrayBufferView: { prototype: object };

export function method_at(): void {
  function at(this: List, index: number): unknown {
    return this[index < 0 ? this.length + Math.ceil(index) : Math.floor(index)];
  }
  [Array, String, ArrayBufferView].forEach((type) => define(type, "at", at));
}

function lastIndexWhere(list: List, test: Visit, from = list.length - 1): number {
  while (from >= 0 && !test(list[from], from, list)) from--;
  return from < 0 ? -1 : from;
}

export function method_findLastIndex(): void {
  define(Array, "findLastIndex", function (this: List, test: Visit) {
    return lastIndexWhere(this, test);
  });
}

export function method_findLast(): void {
  define(Array, "findLast", function (this: List, test: Visit) {
    return this[lastIndexWhere(this, test)];
  });
}

export function method_lastIndexOf(): void {
  define(Array, "lastIndexOf", function (this: List, wanted: unknown, from?: number) {
    return lastIndexWhere(this, (item) => item === wanted, from! < 0 ? this.length + from! : from);
  });
}

function flatten(list: List, depth: number): List {
  return list.reduce(
    (all: List, item) => all.concat(depth > 0 && Array.isArray(item) ? flatten(item, depth - 1) : [item]),
    [],
  );
}

export function method_flat(): void {
  define(Array, "flat", function (this: List, depth = 1) {
    return flatten(this, depth);
  });
}

export function method_flatMap(): void {
  define(Array, "flatMap", function (this: List, change: Visit) {
    return flatten(this.map(change), 1);
  });
}

export function method_reduceRight(): void {
  define(Array, "reduceRight", function (this: List, join: (...args: unknown[]) => unknown, ...first: List) {
    let index = this.length;
    let sum = first.length ? first[0] : this[--index];
    while (index-- > 0) sum = join(sum, this[index], index, this);
    return sum;
  });
}

function defineWalk(name: string, item: Visit): void {
  [Array, ArrayBufferView].forEach((type) =>
    define(type, name, function (this: List) {
      const items = [];
      for (let index = 0; index < this.length; index++) items.push(item(this[index], index, this));
      return listIterator(items);
    }),
  );
}

export function method_keys(): void {
  defineWalk("keys", (_, index) => index);
}

export function method_values(): void {
  defineWalk("values", (item) => item);
}

export function method_entries(): void {
  defineWalk("entries", (item, index) => [index, item]);
}

/** Espruino's sort does not keep equal items in order. */
function sorted(list: List, order?: Order): List {
  const compare = order || ((a, b) => ("" + a > "" + b ? 1 : 0));
  const result: List = [];
  const defined = list.filter((item) => item !== undefined);
  defined.forEach((item) => {
    let low = 0;
    for (let high = result.length; low < high;) {
      const middle = (low + high) >> 1;
      if (compare(result[middle], item) > 0) high = middle;
      else low = middle + 1;
    }
    result.splice(low, 0, item);
  });
  while (result.length < list.length) result.push(undefined);
  return result;
}

export function method_sort(): void {
  define(Array, "sort", function (this: List, order?: Order) {
    sorted(this, order).forEach((item, index) => (this[index] = item));
    return this;
  });
}

export function method_toSorted(): void {
  define(Array, "toSorted", function (this: List, order?: Order) {
    return sorted(this, order);
  });
}

export function method_toReversed(): void {
  define(Array, "toReversed", function (this: List) {
    return this.slice().reverse();
  });
}

/** On a typed array, Espruino's `slice` and `filter` give a plain array. */
export function keepTypes(): void {
  const sample = new Uint8Array(1) as unknown as Record<string, (...args: unknown[]) => List>;
  const types = [
    Uint8Array,
    Int8Array,
    Uint8ClampedArray,
    Uint16Array,
    Int16Array,
    Uint32Array,
    Int32Array,
    Float32Array,
    Float64Array,
  ];
  ["slice", "filter"].forEach((name) => {
    const native = sample[name];
    define(ArrayBufferView, name, function (this: List, first: unknown, second: unknown) {
      const type = types.find((candidate) => this instanceof candidate) as Uint8ArrayConstructor;
      return new type(native.call(this, first, second) as number[]);
    });
  });
}
