import {
  all,
  AnyPublisher,
  AsyncQueue,
  attempt,
  BaseConnector,
  Buffer,
  Collector,
  CollectorFn,
  defer,
  Emitter,
  Filter,
  Future,
  LineSplitter,
  ms,
  race,
  Result,
  Signal,
  sleep,
  spawn,
  Subscriber,
  Timeout,
  Transformer,
  withTimeout,
  type Operation,
  type Series,
} from "downbeat";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Wanted>(): <T>(value: T, ...wrong: Same<T, Wanted> extends true ? [] : [never]) => void;

class Lengths extends BaseConnector<string, number> {
  override *handle(line: string): Operation<void> {
    yield* this.produce(Result.of(line.length));
  }
}

class First extends Subscriber<number> {
  override *run(series: Series<number>): Operation<void> {
    const result = yield* series.next();
    if (result.ok) is<number>()(result.value);
  }
}

export default function* main(): Operation<void> {
  const lines = new Emitter(["a\n"]).pipe(new LineSplitter()).pipe(new Filter((line) => line.length > 0));
  is<string[]>()(lines.pipe(new Collector()).items);
  const sizes = lines
    .pipe(new Buffer(4))
    .pipe(new Timeout(ms(5)))
    .pipe(new Transformer((line) => line.length));
  is<number[]>()(sizes.pipe(new BaseConnector()).pipe(new Collector()).items);
  const seen: number[] = [];
  sizes.pipe(new CollectorFn((size) => seen.push(size)));
  sizes.pipe(
    new CollectorFn(function* (size) {
      yield* sleep(ms(size));
    }),
  );
  lines.pipe(new Lengths()).pipe(new First());
  is<boolean[]>()(new AnyPublisher(new AsyncQueue<boolean>(1)).pipe(new Collector()).items);
  // @ts-expect-error: numbers are not lines
  sizes.pipe(new Lengths());
  // @ts-expect-error: a line has no toFixed
  lines.pipe(new Transformer((line) => line.toFixed()));

  is<string | number>()(yield* race([Future.of(1), new Signal<string>().wait()]));
  is<[number, string]>()(yield* all([Future.of(1), Future.of("a")]));
  is<number>()(
    yield* withTimeout(
      ms(1),
      yield* spawn(function* () {
        return seen.length;
      }),
    ),
  );
  is<Result<number>>()(yield* attempt(Future.of(1)));
  is<Future<string>>()(Future.of(1).onResult((result) => Future.of(`${result.value}`)));
  new Signal().send();
  yield* defer(() => seen.pop());
  // @ts-expect-error: a bare number is not a Duration
  yield* sleep(100);
  // @ts-expect-error: an async function is not a body
  yield* spawn(async () => {});
}

export const starless = function* (): Operation<void> {
  // @ts-expect-error: yield* was meant
  yield sleep(ms(1));
};
