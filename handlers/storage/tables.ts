import type { Kysely } from 'kysely';
import type { Schemas } from '../../openapi/generated/index.js';

/** The database, or a transaction on it. */
export type Database = Kysely<Tables>;

/** The rows, the same on SQLite and PostgreSQL. Times are ISO 8601 text, and money is whole cents. */
export interface Tables {
  users: UserRow;
  avatars: { user_id: string; png: Uint8Array };
  products: ProductRow;
  product_images: { product_id: string; media_type: ImageType; bytes: Uint8Array };
  orders: OrderRow;
  order_items: OrderItemRow;
  payments: PaymentRow;
  tasks: TaskRow;
  idempotency_keys: IdempotencyRow;
  events: EventRow;
  event_counter: { last_id: number };
  rate_limits: { key: string; hits: number; expires_at: string };
  secrets: { name: string; value: string };
}

export type ImageType = 'image/png' | 'image/jpeg' | 'image/webp';

export interface UserRow {
  id: string;
  email: string;
  username: string;
  full_name: string | null;
  password_hash: string;
  role: Schemas['Role'];
  is_active: boolean;
  created_at: string;
}

export interface ProductRow {
  id: string;
  name: string;
  description: string | null;
  price_cents: number;
  category: Schemas['Category'];
  stock_quantity: number;
  sku: string;
  created_at: string;
  updated_at: string;
}

export interface OrderRow {
  id: string;
  user_id: string;
  status: Schemas['OrderStatus'];
  total_cents: number;
  shipping_address: string;
  created_at: string;
  updated_at: string;
}

export interface OrderItemRow {
  order_id: string;
  position: number;
  product_id: string;
  product_name: string;
  unit_price_cents: number;
  quantity: number;
}

export interface PaymentRow {
  id: string;
  order_id: string;
  method: Schemas['PaymentMethod'];
  status: Schemas['PaymentStatus'];
  amount_cents: number;
  created_at: string;
  updated_at: string;
}

export interface TaskRow {
  id: string;
  user_id: string;
  kind: Schemas['TaskKind'];
  status: Schemas['TaskStatus'];
  attempts: number;
  /** When any process may start the task: the end of the lease while it runs, and null once it is over. */
  due_at: string | null;
  created_at: string;
  updated_at: string;
}

export interface IdempotencyRow {
  user_id: string;
  operation: string;
  key: string;
  fingerprint: string;
  /** JSON. It is null only inside the transaction that holds the key. */
  reply: string | null;
  created_at: string;
}

export interface EventRow {
  id: number;
  topic: string;
  /** JSON. */
  payload: string;
  created_at: string;
}
