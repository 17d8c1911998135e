export type XmlValue = string | null | XmlValue[] | XmlObject;
export interface XmlObject {
  [name: string]: XmlValue;
}

const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';
const BLANK = /^[ \t\r\n]*$/;

/** Collects the attributes, text and children of one open element, and gives them as plain data. */
export class XmlElement {
  readonly name: string;
  readonly #parent: XmlElement | undefined;
  readonly #attributes: Readonly<Record<string, string>>;
  readonly #children = new Map<string, XmlValue[]>();
  #text = '';
  /** The same text, less the blank runs that only lay out the children and CDATA sections. */
  #content = '';
  #hasCdata = false;

  constructor(name: string, attributes: Record<string, string>, parent: XmlElement | undefined) {
    this.name = localName(name);
    this.#attributes = attributes;
    this.#parent = parent;
  }

  addText(text: string): void {
    this.#text += text;
    if (!isLayout(text)) this.#content += text;
  }

  addCdata(text: string): void {
    this.#text += text;
    this.#content += text;
    this.#hasCdata = true;
  }

  addChild(name: string, value: XmlValue): void {
    const siblings = this.#children.get(name);
    if (siblings) siblings.push(value);
    else this.#children.set(name, [value]);
  }

  toValue(): XmlValue {
    const text = this.#ownText();
    const isNil = text === '' && this.#children.size === 0 && this.#isMarkedNil();
    const entries = this.#attributeEntries(isNil);
    if (entries.length === 0 && this.#children.size === 0) return isNil ? null : text;

    for (const [name, values] of this.#children) {
      entries.push([name, values.length === 1 ? (values[0] as XmlValue) : values]);
    }
    if (isNil || text !== '') entries.push(['#text', isNil ? null : text]);
    // Unlike assignment, this makes `__proto__` an ordinary key.
    return Object.fromEntries(entries);
  }

  #ownText(): string {
    if (this.#children.size > 0 && BLANK.test(this.#content)) return '';
    return this.#hasCdata || this.#content === '' ? this.#content : this.#text;
  }

  #isMarkedNil(): boolean {
    return Object.entries(this.#attributes).some(
      ([name, value]) => this.#schemaAttribute(name) === 'nil' && /^\s*(true|1)\s*$/.test(value),
    );
  }

  /** Prefixes are dropped, except where two attributes would then have one name. */
  #attributeEntries(isNil: boolean): [string, XmlValue][] {
    const kept = Object.entries(this.#attributes).filter(([name]) => {
      if (name === 'xmlns' || name.startsWith('xmlns:')) return false;
      const schemaName = this.#schemaAttribute(name);
      return schemaName === undefined || (schemaName !== 'nil' && !isNil);
    });
    if (kept.length === 0) return [];

    const uses = new Map<string, number>();
    for (const [name] of kept) uses.set(localName(name), (uses.get(localName(name)) ?? 0) + 1);
    return kept.map(([name, value]) => {
      const local = localName(name);
      return [`@${uses.get(local) === 1 ? local : name}`, value];
    });
  }

  /** The local name of an attribute of XML Schema's, whichever prefix the document gave those. */
  #schemaAttribute(name: string): string | undefined {
    const colon = name.indexOf(':');
    if (colon < 0) return undefined;
    const prefix = name.slice(0, colon);
    const namespace = this.#namespaceOf(prefix);
    const isSchema = namespace === undefined ? prefix === 'xsi' : namespace === SCHEMA_INSTANCE;
    return isSchema ? name.slice(colon + 1) : undefined;
  }

  #namespaceOf(prefix: string): string | undefined {
    const own = this.#attributes[`xmlns:${prefix}`];
    return own ?? (this.#parent ? this.#parent.#namespaceOf(prefix) : undefined);
  }
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

function isLayout(text: string): boolean {
  return text.includes('\n') && BLANK.test(text);
}
