/**
 * The rules of docs/mappings.md, done the slow and obvious way, for the compiled mapping to be
 * compared with. It knows plain JSON, absolute paths, and mappings with one RecordNode to a table.
 */
export function interpret({ tables, mappings }, document) {
  const rows = mappings.toSorted((a, b) => a.sequence - b.sequence);
  const nodes = rows.filter(({ type }) => type === 'RecordNode');
  const tableOf = (row) => tables.find(({ name }) => name === row.table);
  const relatesTo = (node, other) =>
    tableOf(node).fields.some(({ relation }) => relation?.startsWith(`${other.table}.`));

  function nearestParent(node) {
    const above = nodes.filter(({ source }) => node.source.startsWith(`${source}/`));
    const longest = Math.max(...above.map(({ source }) => source.length));
    const nearest = above.filter(({ source }) => source.length === longest);
    const related = nearest.filter((other) => relatesTo(node, other));
    const choices = related.length > 0 ? related : nearest;
    return choices.find(({ filter }) => !filter) ?? choices[0];
  }

  /** A RecordNode, `root`, or `undefined` when the node is filtered out. */
  function parentOf(node) {
    if (!node.parentSequence) return nearestParent(node) ?? 'root';
    const named = rows.find(({ sequence }) => sequence === node.parentSequence);
    if (named?.type === 'RecordNode')
      return isWithin(node.source, named.source) ? named : undefined;
    if (named?.type !== 'TableNode') return undefined;
    const needed = nearestParent(node);
    return needed && relatesTo(node, needed) ? undefined : 'root';
  }

  function topOf(node) {
    const parent = parentOf(node);
    return parent === 'root' ? node : parent && topOf(parent);
  }

  function ownerOf(element) {
    const node = nodes.find(({ table }) => table === element.table);
    const belongs = element.parentSequence
      ? element.parentSequence === node?.sequence
      : node && isWithin(element.source, node.source);
    return belongs ? node : undefined;
  }

  function makesRecord(node, place) {
    const parent = parentOf(node);
    if (parent !== 'root' && !makesRecord(parent, place.ancestorAt(parent.source))) return false;
    return !node.filter || holds(node.filter, place);
  }

  /** The paths at which records are made on the way from the top of its unit down to a node. */
  function pathsDownTo(node) {
    const parent = parentOf(node);
    return [...new Set([...(parent === 'root' ? [] : pathsDownTo(parent)), node.source])];
  }

  function valuesOf(node, place) {
    const values = {};
    for (const { name, type, relation } of tableOf(node).fields) {
      const elements = rows.filter((row) => row.field === name && ownerOf(row) === node);
      const offers = elements.map((element) => offerOf(element, place));
      let value = offers.find(isUsable) ?? offers.find((offer) => offer !== undefined);
      if (relation) value = relatedValue(node, place, ...relation.split('.'));
      if (value !== undefined) values[name] = convert(value, type);
    }
    return values;
  }

  function relatedValue(node, place, table, field) {
    const other = nodes.find((each) => each.table === table && topOf(each));
    const way = pathsDownTo(node);
    const isOnTheWay = other && pathsDownTo(other).every((path, depth) => way[depth] === path);
    if (!isOnTheWay) return undefined;
    const its = place.ancestorAt(other.source);
    return makesRecord(other, its) ? valuesOf(other, its)[field] : null;
  }

  return Object.fromEntries(
    nodes.filter(topOf).flatMap((node) => {
      const places = placesAt(document, node.source).filter((place) => makesRecord(node, place));
      return places.length > 0 ? [[node.table, places.map((place) => valuesOf(node, place))]] : [];
    }),
  );
}

function isWithin(path, outer) {
  return path === outer || path.startsWith(`${outer}/`);
}

/** Paths alternate between a list and the name of its elements: `/orders/order/lines/line`. */
function placesAt(document, source) {
  const [, ...names] = source.split('/');
  let places = [new Place('', document, undefined)];
  for (let depth = 0; depth < names.length; depth += 2) {
    const path = `/${names.slice(0, depth + 2).join('/')}`;
    places = places.flatMap((parent) =>
      (parent.value[names[depth]] ?? []).map((value) => new Place(path, value, parent)),
    );
  }
  return places;
}

class Place {
  constructor(path, value, parent) {
    Object.assign(this, { path, value, parent });
  }

  ancestorAt(path) {
    return isWithin(path, this.path) ? this : this.parent.ancestorAt(path);
  }

  read(source) {
    const start = this.ancestorAt(source);
    const keys = source.slice(start.path.length + 1).split('/');
    return keys.reduce((value, key) => (value === null ? null : value?.[key]), start.value);
  }
}

function holds({ source, equals, greaterThan, not }, place) {
  if (not) return !holds(not, place);
  const value = place.read(source);
  return equals === undefined ? value > greaterThan : value === equals;
}

function offerOf(element, place) {
  if (element.filter && !holds(element.filter, place)) return undefined;
  let value = place.read(element.source);
  if (element.transform === 'upper' && isUsable(value)) value = String(value).toUpperCase();
  return isUsable(value) || element.default === undefined ? value : element.default;
}

function isUsable(value) {
  return value !== undefined && value !== null && String(value).trim() !== '';
}

function convert(value, type) {
  if (value === null || type === 'decimal') return value;
  return type === 'code' ? String(value).trim().toUpperCase() : String(value);
}
