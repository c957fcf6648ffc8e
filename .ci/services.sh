# Throw-away PostgreSQL and Redis on free loopback ports, with their files in $scratch.

postgres_bin() {
  local found
  found=$(command -v initdb || compgen -G '/usr/lib/postgresql/*/bin/initdb' | sort -V | tail -n 1)
  [[ -n $found ]] && dirname "$found"
}

install_services() {
  local missing=() elevate=()
  postgres_bin >/dev/null || missing+=(postgresql)
  command -v redis-server >/dev/null || missing+=(redis-server)
  command -v chromium >/dev/null || missing+=(chromium)
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || elevate=(sudo)
  # At run level 1, the packages start no server of their own.
  "${elevate[@]}" apt-get update -qq &&
    "${elevate[@]}" env DEBIAN_FRONTEND=noninteractive RUNLEVEL=1 \
      apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
}

free_port() {
  node -e "const server = net.createServer().listen(0, '127.0.0.1', () => {
    process.stdout.write(String(server.address().port));
    server.close();
  })"
}

# PostgreSQL refuses to run as root.
postgres_tool() {
  local demote=()
  ((EUID != 0)) || demote=(runuser -u nobody --)
  (cd "$scratch" && "${demote[@]}" "$(postgres_bin)/$1" --pgdata "$scratch/postgres" "${@:2}" >/dev/null)
}

start_postgres() {
  local port
  port=$(free_port)
  mkdir "$scratch/postgres"
  if ((EUID == 0)); then chmod 755 "$scratch" && chown nobody "$scratch/postgres"; fi
  postgres_tool initdb --username postgres --auth trust --encoding UTF8 --locale C.UTF-8 --no-sync &&
    postgres_tool pg_ctl start --wait --log "$scratch/postgres/log" \
      --options "-h 127.0.0.1 -p $port -k '' -c fsync=off -c max_connections=300" &&
    export TEST_POSTGRES_URL="postgres://postgres@127.0.0.1:$port/postgres"
}

start_redis() {
  local port
  port=$(free_port)
  redis-server --bind 127.0.0.1 --port "$port" --dir "$scratch" --save '' >"$scratch/redis.log" &
  redis_pid=$!
  for _ in {1..100}; do
    if redis-cli -p "$port" ping &>/dev/null; then
      export TEST_REDIS_URL="redis://127.0.0.1:$port"
      return 0
    fi
    sleep 0.1
  done
  cat "$scratch/redis.log" >&2
  return 1
}

start_services() {
  start_postgres && start_redis
}

stop_services() {
  if [[ -f $scratch/postgres/postmaster.pid ]]; then postgres_tool pg_ctl stop --mode immediate; fi
  if [[ -n ${redis_pid:-} ]]; then kill "$redis_pid" && wait "$redis_pid"; fi
}
