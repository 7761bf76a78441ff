/**
 * Wraps `work` so that it never runs twice at once. Calls made while it runs lead to one more run,
 * so a slow server is never sent a backlog, and the last run sees the latest state.
 */
export function coalesce(work: () => Promise<void>, onError: (error: unknown) => void): () => void {
  let running = false;
  let wanted = false;
  const drain = async () => {
    running = true;
    while (wanted) {
      wanted = false;
      await work().catch(onError);
    }
    running = false;
  };
  return () => {
    wanted = true;
    if (!running) void drain();
  };
}
