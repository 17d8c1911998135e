# Sets TEST_DATABASE_URL: to a local server that the tests can use, or else to one started here.

own_cluster=

# The tests need to make a schema each.
usable() {
  node --input-type=module - "$1" <<'JS' 2>/dev/null
import pg from 'pg';
const client = new pg.Client({ connectionString: process.argv[2], connectionTimeoutMillis: 5000 });
await client.connect();
await client.query(`begin; create schema probe_${process.pid}; rollback`);
await client.end();
JS
}

# PostgreSQL refuses to run as root.
as_owner() (
  cd "$own_cluster"
  if ((EUID == 0)); then setpriv --reuid=postgres --regid=postgres --clear-groups "$@"; else "$@"; fi
)

postgres_bin() {
  compgen -G '/usr/lib/postgresql/*/bin/initdb' | sort -V | tail -1 | xargs -r dirname || true
}

free_port() {
  node -e "const s = net.createServer().listen(0, '127.0.0.1', () => {
    process.stdout.write(String(s.address().port));
    s.close();
  })"
}

# A cluster of its own leaves the machine's data and password rules alone.
start_postgres() {
  if [[ -z $(postgres_bin) ]]; then
    apt_install postgresql
  fi
  local port
  port=$(free_port)
  own_cluster=$(mktemp -d)
  if ((EUID == 0)); then chown postgres "$own_cluster"; fi
  as_owner "$(postgres_bin)/initdb" -D data -U postgres -A trust -E UTF8 --locale=C.UTF-8 >/dev/null
  as_owner "$(postgres_bin)/pg_ctl" -D data -l log -w start \
    -o "-h 127.0.0.1 -p $port -k $own_cluster -c max_connections=300"
  export TEST_DATABASE_URL=postgres://postgres@127.0.0.1:$port/postgres
}

stop_postgres() {
  [[ -n $own_cluster ]] || return 0
  as_owner "$(postgres_bin)/pg_ctl" -D data -m immediate stop || true
  rm -rf "$own_cluster"
}

provide_postgres() {
  local url
  for url in ${TEST_DATABASE_URL:+"$TEST_DATABASE_URL"} postgres://postgres@127.0.0.1:5432/{test,postgres}; do
    if usable "$url"; then
      echo 'Using a server that is already running.'
      export TEST_DATABASE_URL=$url
      return
    fi
  done
  start_postgres
}
