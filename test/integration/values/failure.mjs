/** What `work` rejects with. */
export const failure = (work) =>
  Promise.resolve(work).then(
    () => Promise.reject(new Error('this was meant to fail')),
    (error) => error,
  );
