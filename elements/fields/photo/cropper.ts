// Not cropperjs: its version 2 fills its template through innerHTML, which Trusted Types refuses, and takes the arrow
// and Delete keys of the whole document, even while another input of our shadow root has the focus.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { photoSize } from '../../model/read-file.ts';
import type { MessageParams } from '../../model/texts.ts';
import type { FieldElement } from '../field-element.ts';
import { centredCrop, MAX_ZOOM, moved, reframed, scaleOf, turned, zoomed, type Crop } from './crop.ts';
import { followGestures, FRAME_SHARE } from './gestures.ts';
import { drawCrop, encode, type Source } from './source.ts';

const AREA_PIXELS = 720;
const ZOOM_STEP = 1.15;
/** As a share of the frame's width. */
const MOVE_STEP = 0.04;
/** Encoding at every move of a pointer would make a large photo stutter. */
const GESTURE_SAVE_MS = 150;
/** The enlargement from which a photo looks blurred. */
const BLURRED_SCALE = 2;

const slide =
  (x: number, y: number) =>
  (crop: Crop): Crop =>
    moved(crop, { x: x * MOVE_STEP * crop.frame.width, y: y * MOVE_STEP * crop.frame.width });

/** By the key of their label. An icon is a path in a box of 24. */
const commands = {
  cropLeft: { keys: ['ArrowLeft'], icon: 'M19 12H5m6-6-6 6 6 6', apply: slide(-1, 0) },
  cropUp: { keys: ['ArrowUp'], icon: 'M12 19V5m-6 6 6-6 6 6', apply: slide(0, -1) },
  cropDown: { keys: ['ArrowDown'], icon: 'M12 5v14m-6-6 6 6 6-6', apply: slide(0, 1) },
  cropRight: { keys: ['ArrowRight'], icon: 'M5 12h14m-6-6 6 6-6 6', apply: slide(1, 0) },
  cropZoomOut: { keys: ['-', '_'], icon: 'M5 12h14', apply: (crop: Crop) => zoomed(crop, crop.zoom / ZOOM_STEP) },
  cropZoomIn: {
    keys: ['+', '='],
    icon: 'M5 12h14M12 5v14',
    apply: (crop: Crop) => zoomed(crop, crop.zoom * ZOOM_STEP),
  },
  cropTurnLeft: { keys: ['R'], icon: 'M4 4v5h5M4.6 9A8 8 0 1 1 4.6 15', apply: (crop: Crop) => turned(crop, -1) },
  cropTurnRight: { keys: ['r'], icon: 'M20 4v5h-5M19.4 9A8 8 0 1 0 19.4 15', apply: (crop: Crop) => turned(crop, 1) },
};

type CommandName = keyof typeof commands;

/** Frames one image. Each change becomes the field's value: there is nothing to confirm. */
export class Cropper {
  /** What it last gave to the field. */
  value?: string;
  readonly #field: FieldElement;
  readonly #source: Source;
  readonly #area = Object.assign(document.createElement('canvas'), {
    className: 'cx-crop-area',
    part: 'crop-area',
    tabIndex: 0,
  });
  #crop: Crop;
  #painted?: Crop;
  #isUnsaved = false;

  constructor(field: FieldElement, source: Source) {
    this.#field = field;
    // So that a screen reader lets the arrow keys through.
    this.#area.setAttribute('role', 'application');
    this.#source = source;
    this.#crop = centredCrop({ width: source[0].width, height: source[0].height }, photoSize(field.attr));
    this.#area.addEventListener('keydown', this.#onKey);
    followGestures(this.#area, { crop: () => this.#crop, change: (crop, isLast) => this.#change(crop, isLast) });
  }

  save(): void {
    const { photo_quality = 0.8, format } = this.#field.attr;
    const url = encode(this.#source, this.#crop, photo_quality);
    this.#isUnsaved = false;
    this.value = format === 'image/jpeg' ? url.slice(url.indexOf(',') + 1) : url;
    this.#field.set(this.value);
  }

  /** Called when the field has another image, so that a gesture that ends late does not restore this one. */
  discard(): void {
    this.#isUnsaved = false;
  }

  focus(): void {
    this.#area.focus();
  }

  render(actions: unknown): TemplateResult {
    const { controlId, attr, label } = this.#field;
    const frame = photoSize(attr);
    // A patch has changed `width` or `ratio`.
    if (frame.width !== this.#crop.frame.width || frame.height !== this.#crop.frame.height)
      this.#change(reframed(this.#crop, frame), false);
    this.#area.setAttribute('aria-label', this.#say('cropArea'));
    this.#area.setAttribute('aria-describedby', `${controlId}--crop-help`);
    this.#paint();
    const onSlide = ({ target, type }: Event): void =>
      this.#change(
        type === 'input' ? zoomed(this.#crop, Number((target as HTMLInputElement).value) / 100) : this.#crop,
        type !== 'input',
      );
    const percent = Math.round(this.#crop.zoom * 100);
    return html`${this.#area}
      <div class="cx-crop-tools" part="crop-tools">
        <div id="${controlId}--crop-help">
          ${this.#say('cropHelp')} <span class="cx-upload-detail cx-crop-keys">${this.#say('cropKeys')}</span>
        </div>
        <div class="cx-crop-zoom">
          ${this.#button('cropZoomOut')}
          <input
            type="range"
            min="100"
            max=${MAX_ZOOM * 100}
            step="5"
            aria-label=${this.#say('cropZoom')}
            aria-description=${label}
            aria-valuetext="${percent}%"
            .value=${live(String(percent))}
            @input=${onSlide}
            @change=${onSlide}
          />
          ${this.#button('cropZoomIn')}
        </div>
        <div class="cx-crop-buttons">
          <div>${(['cropLeft', 'cropUp', 'cropDown', 'cropRight'] as const).map((name) => this.#button(name))}</div>
          <div>${this.#button('cropTurnLeft')}${this.#button('cropTurnRight')}</div>
        </div>
        ${actions}
      </div>
      ${this.#isBlurred() ? html`<div class="cx-crop-warning">${this.#say('photoBlurred')}</div>` : nothing}`;
  }

  #say(key: string, params?: MessageParams): string {
    return this.#field.texts.message(key, params);
  }

  #isBlurred(): boolean {
    return scaleOf(this.#crop) > BLURRED_SCALE;
  }

  #button(name: CommandName): TemplateResult {
    const label = this.#say(name);
    return html`<button
      type="button"
      class="cx-button cx-crop-button"
      part="button"
      aria-label=${label}
      title=${label}
      @click=${() => this.#run(name)}
    >
      <svg viewBox="0 0 24 24" aria-hidden="true"><path d=${commands[name].icon} /></svg>
    </button>`;
  }

  readonly #onKey = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey || this.#area.closest('fieldset:disabled')) return;
    const name = (Object.keys(commands) as CommandName[]).find((one) => commands[one].keys.includes(event.key));
    if (!name) return;
    event.preventDefault();
    this.#run(name);
  };

  #run(name: CommandName): void {
    const before = this.#crop;
    this.#change(commands[name].apply(before), true);
    const { x, y, zoom, turns } = this.#crop;
    const [left, top] = [Math.round(x * 100), Math.round(y * 100)];
    const isStuck = this.#crop === before && commands[name].keys[0]!.startsWith('Arrow');
    const state = this.#say('cropState', { zoom: Math.round(zoom * 100), angle: turns * 90, x: left, y: top });
    const warning = this.#isBlurred() ? ` ${this.#say('photoBlurred')}` : '';
    this.#field.session.host.announce(isStuck ? this.#say('cropAtEdge') : state + warning);
  }

  #change(crop: Crop, isLast: boolean): void {
    const before = this.#crop;
    const differs = (['x', 'y', 'zoom', 'turns'] as const).some((key) => Math.abs(crop[key] - before[key]) > 1e-9);
    if (differs || crop.frame !== before.frame) {
      this.#crop = crop;
      this.#field.refresh();
      if (!this.#isUnsaved && !isLast) this.#field.session.waitFor(this.#saveSoon());
      this.#isUnsaved = true;
    }
    if (isLast && this.#isUnsaved) this.save();
  }

  async #saveSoon(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, GESTURE_SAVE_MS));
    if (this.#isUnsaved && this.#field.isConnected) this.save();
  }

  #paint(): void {
    const crop = this.#crop;
    if (crop === this.#painted) return;
    this.#painted = crop;
    const area = this.#area;
    const ratio = crop.frame.width / crop.frame.height;
    // Setting the size also clears the canvas.
    const width = (area.width = Math.round(AREA_PIXELS * Math.min(1, ratio)));
    const height = (area.height = Math.round(width / ratio));
    area.style.setProperty('--cx-ratio', String(ratio));
    const context = area.getContext('2d')!;
    drawCrop(context, this.#source, crop, (width * FRAME_SHARE) / crop.frame.width);
    const margin = (1 - FRAME_SHARE) / 2;
    const frame = [width * margin, height * margin, width * FRAME_SHARE, height * FRAME_SHARE] as const;
    context.rect(0, 0, width, height);
    context.rect(...frame);
    Object.assign(context, { fillStyle: '#14181d99', strokeStyle: '#fff', lineWidth: 3 });
    context.fill('evenodd');
    context.strokeRect(...frame);
  }
}
