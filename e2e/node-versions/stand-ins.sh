# What Docker and systemd would do with the files in deploy/, as far as the deployment page asks.
# The server is a plain background process. The test sets ROOT, BASE_PATH and PORT.

values_of() { sed -n "s/^$1//p" "$2"; }

# Runs a command with no variables but those in `settings`, on loopback.
with_settings() {
  exec env -i PATH="$BASE_PATH" "${settings[@]}" FIREBREAK_HOST=127.0.0.1 FIREBREAK_PORT="$PORT" "$@"
}

start_server() {
  (with_settings "$@") > /dev/null &
  echo $! > "$ROOT/pid"
}

# Fails unless the server exits with 0.
stop_server() {
  kill -TERM "$(< "$ROOT/pid")"
  wait "$(< "$ROOT/pid")"
}

useradd() { :; }

systemctl() {
  local unit=$ROOT/etc/systemd/system/firebreak.service
  mapfile -t settings < <(values_of Environment= "$unit"; cat "$(values_of EnvironmentFile= "$unit")")
  case $1 in
    enable | start) start_server $(values_of ExecStart= "$unit") ;;
    stop) stop_server ;;
    *) return 2 ;;
  esac
}

from_image() { node --print "$(values_of "$1 " deploy/Dockerfile).join('\n')"; }

docker() {
  mapfile -t settings < <(values_of 'ENV ' deploy/Dockerfile | sed "s#\$PATH#$BASE_PATH#")
  local verb=$1 options=()
  shift
  case $verb in
    build)
      local folder copy install
      folder=$(values_of 'WORKDIR ' deploy/Dockerfile)
      read -ra copy < <(values_of 'COPY ' deploy/Dockerfile)
      install=$(values_of 'RUN npm ' deploy/Dockerfile)
      mkdir -p "$folder" "$ROOT/data"
      cp ${copy[0]} "$folder/${copy[1]}"
      (cd "$folder" && npm $install)
      ;;
    run)
      while [[ $1 == --* ]]; do
        case $1 in
          --detach | --rm) shift; continue ;;
          --env-file) mapfile -t -O "${#options[@]}" options < "$2" ;;
          --env) options+=("$2") ;;
          --volume) [[ $2 == "firebreak:$(values_of 'VOLUME ' deploy/Dockerfile)" ]] ;;
        esac
        shift 2
      done
      shift
      if (($#)); then
        (with_settings "${options[@]}" $(from_image ENTRYPOINT) "$@")
      else
        container=("${options[@]}")
        docker start firebreak
      fi
      ;;
    start) start_server "${container[@]}" $(from_image ENTRYPOINT) $(from_image CMD) ;;
    stop) stop_server ;;
    exec) shift; (with_settings "${container[@]}" "$@") ;;
    health)
      mapfile -t check < <(from_image 'HEALTHCHECK CMD')
      (with_settings "${check[@]}")
      ;;
    *) return 2 ;;
  esac
}
