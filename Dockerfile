# The shop. The full image has the compiler that better-sqlite3 needs where no binary can be fetched.
FROM node:22-bookworm AS build
WORKDIR /app
COPY . .
RUN npm ci && npm run build:shop
# In this repository the shop's libraries are devDependencies. Keep them, at their locked versions, and drop the rest.
RUN for name in @node-rs/argon2 better-sqlite3 better-sqlite3-13 ioredis jose kysely nodemailer pg pngjs uuid; do \
      npm pkg set "dependencies.$name=$(npm pkg get "devDependencies.$name" | tr -d '"')"; \
    done \
 && npm pkg delete devDependencies scripts \
 && npm prune

FROM node:22-bookworm-slim
ENV NODE_ENV=production HOST=0.0.0.0 PORT=8000
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/build build
RUN install -d -o node -g node data
USER node
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=8s --start-period=30s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/health`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
CMD ["node", "dist/cli/main.js", "run", "build/handlers/app.js"]
