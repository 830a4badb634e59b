import { useEffect, useState } from "preact/hooks";

const SHOWN_MS = 7000;

let show: ((message: { text: string }) => void) | undefined;

/** Says for a few seconds that something worked. A failure belongs beside its form, and stays. */
export const toast = (text: string) => show?.({ text });

/** Always in the page, so that a screen reader announces what arrives in it. */
export function Toasts() {
  const [message, setMessage] = useState<{ text: string }>();
  show = setMessage;
  useEffect(() => {
    const timer = setTimeout(() => setMessage(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [message]);
  return (
    <p class="toast" role="status">
      {message?.text}
    </p>
  );
}
