/** A key handler that runs the action named as the key, and leaves every other key and shortcut to the browser. */
export function onKeys(actions: Record<string, (() => unknown) | undefined>) {
  return (event: KeyboardEvent) => {
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  };
}
