// Views of the module's memory. A growth detaches them all, so none is kept anywhere else.
export type TypedArray = Float64Array | Float32Array | Uint8Array;

const MOST_VIEWS = 256;

export class Memory {
  #source: { buffer: ArrayBuffer } | undefined;
  #bytes = new Uint8Array(0);
  #words = new Uint32Array(0);
  #doubles = new Float64Array(0);
  readonly #views = new Map<number, TypedArray>();

  attach(source: { buffer: ArrayBuffer }): void {
    this.#source = source;
  }

  get bytes(): Uint8Array {
    return this.#refresh().#bytes;
  }

  get words(): Uint32Array {
    return this.#refresh().#words;
  }

  get doubles(): Float64Array {
    return this.#refresh().#doubles;
  }

  /** A C string. The module's are all ASCII, which is as well, since a worklet has no TextDecoder. */
  text(address: number): string {
    const { bytes } = this;
    let text = '';
    for (let at = address; bytes[at] !== 0; at++) text += String.fromCharCode(bytes[at]);
    return text;
  }

  /** A view of the same type as `like`. Like calls get the same one, so they make no garbage. */
  view(like: TypedArray, address: number, bytes: number): TypedArray {
    const type = like[Symbol.toStringTag];
    const size = like.BYTES_PER_ELEMENT;
    const key = (Math.imul(bytes, 40503) + address + size) & 0xfffffff;
    const kept = this.#views.get(key);
    if (
      kept?.byteLength === bytes &&
      kept.byteOffset === address &&
      kept[Symbol.toStringTag] === type
    ) {
      return kept;
    }
    if (this.#views.size === MOST_VIEWS) this.#views.clear();
    const Type = globalThis[type] as Float64ArrayConstructor;
    const view = new Type(this.bytes.buffer, address, bytes / size);
    this.#views.set(key, view);
    return view;
  }

  #refresh(): this {
    if (this.#words.length === 0 && this.#source) {
      const { buffer } = this.#source;
      this.#bytes = new Uint8Array(buffer);
      this.#words = new Uint32Array(buffer);
      this.#doubles = new Float64Array(buffer);
    }
    return this;
  }
}
