export {
  findItem,
  type ItemList,
  type ListedItem,
  listItems,
  type StoredItem,
  type TableRows,
} from '@shelfsync/database';
