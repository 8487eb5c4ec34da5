import { html, nothing, type TemplateResult } from 'lit';
import { photoSize } from '../../model/read-file.ts';
import { isEmpty } from '../../model/values.ts';
import type { FieldElement } from '../field-element.ts';
import type { PhotoField, PhotoTaker } from './photo-field.ts';
import { decode } from './source.ts';

const failureByError = new Map([
  ['NotAllowedError', 'cameraRefused'],
  ['SecurityError', 'cameraRefused'],
  ['NotFoundError', 'cameraMissing'],
  ['OverconstrainedError', 'cameraMissing'],
]);

/** One use of the camera, from asking for it to stopping it. */
interface CameraUse {
  stream?: MediaStream;
  isLive?: boolean;
  nextDeviceId?: string;
}

async function deviceAfter(track: MediaStreamTrack): Promise<string | undefined> {
  const devices = await navigator.mediaDevices.enumerateDevices().catch(() => []);
  const ids = devices.filter(({ kind }) => kind === 'videoinput').map(({ deviceId }) => deviceId);
  return ids.length > 1 ? ids[(ids.indexOf(track.getSettings().deviceId!) + 1) % ids.length] : undefined;
}

/** It starts only when the person asks, and stops as soon as it is not needed or not in sight. */
export class Camera implements PhotoTaker {
  readonly #field: FieldElement;
  readonly #photo: PhotoField;
  readonly #video = Object.assign(document.createElement('video'), {
    className: 'cx-camera',
    part: 'camera',
    muted: true,
    playsInline: true,
  });
  /** A field has no size while its tab is closed. */
  readonly #sight = new ResizeObserver(([entry]) => entry!.contentRect.width || this.stop());
  #run?: CameraUse;
  #failure?: string;

  constructor(field: FieldElement, photo: PhotoField) {
    this.#field = field;
    this.#photo = photo;
  }

  get isOn(): boolean {
    return Boolean(this.#run?.stream);
  }

  stop(): void {
    if (!this.#run && !this.#failure) return;
    this.#run?.stream?.getTracks().forEach((track) => track.stop());
    this.#run = this.#failure = undefined;
    this.#video.srcObject = null;
    this.#sight.disconnect();
    this.#field.refresh();
  }

  render(): TemplateResult {
    const { attr, input, label } = this.#field;
    const run = this.#run;
    const { width, height } = photoSize(attr);
    this.#video.style.setProperty('--cx-ratio', String(width / height));
    this.#video.setAttribute('aria-label', this.#say('cameraView'));
    const button = (key: string, act: () => unknown): TemplateResult =>
      html`<button type="button" class="cx-button" part="button" @click=${() => (this.#focus(), act())}>
        ${this.#say(key)}
      </button>`;
    const step = run ? (run.isLive ? 'cameraTake' : 'cameraStarting') : isEmpty(input) ? 'cameraStart' : 'cameraRetake';
    // The same button starts the camera and takes the photo, so that it keeps the focus.
    return html`${this.isOn ? this.#video : nothing}
      <div class="cx-upload-actions">
        <button
          type="button"
          class="cx-button cx-camera-button ${run?.isLive ? 'cx-primary' : ''}"
          part="button"
          aria-description=${label}
          aria-disabled=${step === 'cameraStarting' || nothing}
          @click=${this.#onMainButton}
        >
          ${this.#say(step)}
        </button>
        ${run?.nextDeviceId ? button('cameraSwitch', () => this.#start(run.nextDeviceId)) : nothing}
        ${run ? button('cameraStop', () => this.stop()) : nothing}
      </div>
      ${this.#failure ? html`<div class="cx-note" part="camera-notice">${this.#say(this.#failure)}</div>` : nothing}`;
  }

  #say(key: string): string {
    return this.#field.texts.message(key);
  }

  #focus(): void {
    this.#field.querySelector<HTMLElement>('.cx-camera-button')?.focus();
  }

  readonly #onMainButton = (): void => {
    if (!this.#run) void this.#start();
    else if (this.#run.isLive) this.#field.session.waitFor(this.#take(this.#run));
  };

  async #start(deviceId?: string): Promise<void> {
    // A phone opens one camera at a time.
    this.stop();
    const run: CameraUse = (this.#run = {});
    // Absent from a page that is served without HTTPS.
    if (!navigator.mediaDevices) return this.#fail(run, 'cameraMissing');
    this.#sight.observe(this.#field);
    this.#field.refresh();
    try {
      const choice = deviceId ? { deviceId: { exact: deviceId } } : { facingMode: 'user' };
      const stream = await navigator.mediaDevices.getUserMedia({ video: { ...choice, width: 1920, height: 1080 } });
      const track = stream.getVideoTracks()[0]!;
      // The permission was granted after this use of the camera had been stopped.
      if (this.#run !== run) return track.stop();
      track.addEventListener('ended', () => this.#fail(run, 'cameraMissing'));
      this.#video.srcObject = run.stream = stream;
      // People expect a mirror when they frame themselves. The photo is never mirrored.
      this.#video.toggleAttribute('data-mirrored', track.getSettings().facingMode !== 'environment');
      this.#field.refresh();
      await this.#field.updateComplete;
      await this.#video.play();
      run.nextDeviceId = await deviceAfter(track);
      if (this.#run !== run) return;
      run.isLive = true;
      this.#field.refresh();
      this.#field.session.host.announce(this.#say('cameraOn'));
    } catch (error) {
      this.#fail(run, failureByError.get((error as Error).name) ?? 'cameraFailed');
    }
  }

  async #take(run: CameraUse): Promise<void> {
    const source = await decode(this.#video).catch(() => undefined);
    if (!source) this.#fail(run, 'cameraFailed');
    else if (this.#run === run) this.#photo.use(source);
  }

  #fail(run: CameraUse, failure: string): void {
    if (this.#run !== run) return;
    const field = this.#field;
    this.stop();
    this.#failure = failure;
    if (field.contains((field.getRootNode() as Document).activeElement)) this.#photo.picker.focus();
    field.session.host.announce(this.#say(failure));
  }
}
