# From the root of the repository: docker build -f docker/Dockerfile -t quadcube .

FROM node:22-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-slim
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json cube.schema.json openapi.yaml LICENSE ./
COPY config config
COPY examples examples
COPY docker/health-check.js docker/
RUN ln -s /app/dist/cli/main.js /usr/local/bin/quadcube && install -d -o node -g node /data

# Beyond loopback, writes are refused until QUADCUBE_TOKEN is set.
ENV NODE_ENV=production QUADCUBE_HOST=0.0.0.0 QUADCUBE_PORT=7171 QUADCUBE_DATA=/data
USER node
VOLUME /data
EXPOSE 7171

# The server listens only once its data is loaded.
HEALTHCHECK --start-period=5m --interval=15s --timeout=5s CMD ["node", "docker/health-check.js"]
ENTRYPOINT ["quadcube"]
CMD ["serve"]
