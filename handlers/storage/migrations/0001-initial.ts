import { type Kysely, sql } from 'kysely';

// SQLite accepts any type name, so PostgreSQL's serve both. Ids are UUIDv7, which sort by time: an index that ends in
// an id also gives the order of creation.
const STATEMENTS = [
  sql`create table users (
    id uuid primary key not null,
    email text not null unique,
    username text not null,
    full_name text,
    password_hash text not null,
    role text not null,
    is_active boolean not null,
    created_at timestamptz not null
  )`,
  sql`create unique index users_by_username on users (lower(username))`,
  sql`create index users_admins on users (role) where role = 'admin'`,
  sql`create table avatars (
    user_id uuid primary key not null references users on delete cascade,
    png bytea not null
  )`,

  sql`create table products (
    id uuid primary key not null,
    name text not null,
    description text,
    price_cents bigint not null check (price_cents > 0),
    category text not null,
    stock_quantity bigint not null check (stock_quantity >= 0),
    sku text not null unique,
    created_at timestamptz not null,
    updated_at timestamptz not null
  )`,
  sql`create index products_by_category on products (category, id)`,
  sql`create table product_images (
    product_id uuid primary key not null references products on delete cascade,
    media_type text not null,
    bytes bytea not null
  )`,

  sql`create table orders (
    id uuid primary key not null,
    user_id uuid not null references users,
    status text not null,
    total_cents bigint not null,
    shipping_address text not null,
    created_at timestamptz not null,
    updated_at timestamptz not null
  )`,
  sql`create index orders_by_user on orders (user_id, id)`,
  // No reference to products: an order outlives them.
  sql`create table order_items (
    order_id uuid not null references orders on delete cascade,
    position integer not null,
    product_id uuid not null,
    product_name text not null,
    unit_price_cents bigint not null,
    quantity integer not null check (quantity > 0),
    primary key (order_id, position)
  )`,

  sql`create table payments (
    id uuid primary key not null,
    order_id uuid not null references orders,
    method text not null,
    status text not null,
    amount_cents bigint not null,
    created_at timestamptz not null,
    updated_at timestamptz not null
  )`,
  sql`create index payments_by_order on payments (order_id)`,
  sql`create unique index payments_one_live on payments (order_id) where status in ('pending', 'confirmed')`,

  sql`create table tasks (
    id uuid primary key not null,
    user_id uuid not null references users on delete cascade,
    kind text not null,
    status text not null,
    attempts integer not null,
    due_at timestamptz,
    created_at timestamptz not null,
    updated_at timestamptz not null
  )`,
  sql`create index tasks_by_due on tasks (due_at) where due_at is not null`,

  sql`create table idempotency_keys (
    user_id uuid not null references users on delete cascade,
    operation text not null,
    key text not null,
    fingerprint text not null,
    reply text,
    created_at timestamptz not null,
    primary key (user_id, operation, key)
  )`,
  sql`create index idempotency_keys_by_age on idempotency_keys (created_at)`,

  sql`create table events (
    id bigint primary key not null,
    topic text not null,
    payload text not null,
    created_at timestamptz not null
  )`,
  sql`create table event_counter (last_id bigint not null)`,
  sql`insert into event_counter values (0)`,

  sql`create table rate_limits (key text primary key not null, hits integer not null, expires_at timestamptz not null)`,
  sql`create table secrets (name text primary key not null, value text not null)`,
];

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const statement of STATEMENTS) await statement.execute(db);
}
