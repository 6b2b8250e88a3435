import { Refusal, token, urlOf, type RequestOptions } from './request.js';
import type { Problem } from './shapes.js';

interface UploadOptions extends Pick<RequestOptions, 'search' | 'headers'> {
  signal: AbortSignal;
  /** Told how much of the form is sent, from 0 to 1. */
  onSent: (done: number) => void;
}

/** Posts a form and reads JSON. It does without `fetch`, which tells nothing of a body's progress. */
export function upload<Shape>(
  path: string,
  form: FormData,
  { search, headers = {}, signal, onSent }: UploadOptions,
): Promise<Shape> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const call = new XMLHttpRequest();
    call.open('POST', urlOf(path, search));
    call.responseType = 'json';
    for (const [name, value] of Object.entries(headers)) call.setRequestHeader(name, value);
    call.setRequestHeader('X-Requested-With', 'fetch');
    if (token.get()) call.setRequestHeader('Authorization', `Bearer ${token.get()}`);
    call.upload.onprogress = ({ loaded, total }) => onSent(loaded / total);
    call.upload.onload = () => onSent(1);
    call.onload = () => {
      if (call.status < 300) resolve(call.response as Shape);
      else if (call.getResponseHeader('Content-Type') === 'application/problem+json')
        reject(new Refusal(call.response as Problem));
      else reject(new Error(`The server answered ${call.status} ${call.statusText}.`));
    };
    call.onerror = () =>
      reject(
        new Error(
          'The upload broke off. The server has stopped, or a file is a folder or has changed since it was chosen.',
        ),
      );
    call.onabort = () => reject(signal.reason as Error);
    signal.addEventListener('abort', () => call.abort());
    call.send(form);
  });
}
