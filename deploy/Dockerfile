# Build it in a folder that holds the package's tarball:
#   docker build --file deploy/Dockerfile --tag firebreak .
FROM node:24-slim
WORKDIR /opt/firebreak
COPY firebreak-*.tgz firebreak.tgz
RUN npm install --prefix . --ignore-scripts --no-audit --no-fund ./firebreak.tgz
RUN install --directory --owner node --group node --mode 700 /data

ENV PATH=/opt/firebreak/node_modules/.bin:$PATH
ENV FIREBREAK_HOST=0.0.0.0
ENV FIREBREAK_DB=/data/inbox.db
ENV FIREBREAK_MAPS=/data/maps
ENV FIREBREAK_QUIET=true
USER node
VOLUME /data
EXPOSE 4319

HEALTHCHECK CMD ["node", "--eval", "fetch(`http://127.0.0.1:${process.env.FIREBREAK_PORT ?? 4319}/healthz`).then((answer) => process.exit(answer.ok ? 0 : 1))"]
# Not through npx or a shell, so that SIGTERM reaches it.
ENTRYPOINT ["firebreak"]
CMD ["serve"]
