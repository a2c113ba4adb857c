const MAX_BYTES = 4096;

/** The start of an answer's body, which may be of any size. The rest is let go. Never rejects. */
export async function answerText({ body }: Response): Promise<string> {
  const decoder = new TextDecoder();
  let text = '';
  try {
    const reader = (body as ReadableStream<Uint8Array> | null)?.getReader();
    while (reader && text.length < MAX_BYTES) {
      const { value } = await reader.read();
      if (!value) break;
      text += decoder.decode(value, { stream: true });
    }
    await reader?.cancel();
  } catch {
    // The status has said what matters.
  }
  return text;
}
