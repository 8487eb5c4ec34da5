/** Waits this long for `work`, which is not stopped. Past that, it answers or throws what `whenLate` does. */
export function atMost<T, Late>(
  ms: number,
  work: T | Promise<T>,
  whenLate: () => Late | Promise<Late>,
): Promise<T | Late> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((resolve) => (timer = setTimeout(resolve, ms))).then(whenLate);
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}
