<script setup lang="ts">
import { LogOut } from '@lucide/vue'
import { computed } from 'vue'
import { RouterLink } from 'vue-router'
import { useSession } from '../session'
import BrandMark from './BrandMark.vue'
import { t } from './messages'
import { useNavigation } from './navigation'

defineProps<{ caption?: string }>()
defineEmits<{ navigate: [] }>()

const session = useSession()
const entries = useNavigation()
const groups = computed(() =>
  [...new Set(entries.value.map((entry) => entry.group))].map((name) => ({
    name,
    entries: entries.value.filter((entry) => entry.group === name),
  })),
)
</script>

<template>
  <div class="sidebar ink">
    <BrandMark class="mark" />
    <nav :aria-label="t('navigation')">
      <template v-for="group in groups" :key="group.name">
        <p v-if="group.name" class="group">{{ group.name }}</p>
        <RouterLink
          v-for="entry in group.entries"
          :key="entry.path"
          :to="entry.path"
          :aria-current="entry.current ? 'page' : undefined"
          @click="$emit('navigate')"
        >
          <component :is="entry.icon" :size="18" />
          {{ entry.label }}
          <span v-if="entry.count" class="count">{{ entry.count > 99 ? '99+' : entry.count }}</span>
        </RouterLink>
      </template>
    </nav>
    <div class="account">
      <span class="avatar" aria-hidden="true">{{ [...(session.account?.name ?? '')][0] }}</span>
      <div>
        <p class="truncate" :title="session.account?.name">{{ session.account?.name }}</p>
        <p class="truncate muted small">{{ caption }}</p>
      </div>
      <button type="button" class="icon-button" :aria-label="t('signOut')" :title="t('signOut')" @click="session.end">
        <LogOut :size="18" />
      </button>
    </div>
  </div>
</template>

<style scoped>
.sidebar {
  display: flex;
  flex-direction: column;
  height: 100%;
}
.mark {
  flex: none;
  min-height: 64px;
  padding: 12px 20px;
}
nav {
  flex: 1;
  padding: 6px 12px;
  overflow-y: auto;
  scrollbar-width: thin;
}
.group {
  padding: 16px 12px 4px;
  color: var(--text-muted);
  font-size: 12px;
}
a {
  display: flex;
  align-items: center;
  gap: 12px;
  margin-bottom: 2px;
  padding: 8px 12px;
  border-radius: var(--radius-small);
  color: #c3d1cf;
  font-weight: 500;
  text-decoration: none;
}
a:hover,
a[aria-current] {
  background: var(--surface-sunken);
  color: var(--text);
}
a[aria-current] svg {
  color: var(--signal);
}
.count {
  margin-left: auto;
  padding: 0 7px;
  border-radius: 10px;
  background: var(--signal);
  color: var(--ink);
  font-size: 12px;
  font-weight: 650;
}
.account {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr) auto;
  align-items: center;
  gap: 10px;
  padding: 14px 12px 14px 18px;
  border-top: 1px solid var(--line);
  line-height: 1.35;
}
.avatar {
  display: grid;
  place-items: center;
  width: 34px;
  height: 34px;
  border-radius: 50%;
  background: var(--surface-sunken);
  color: var(--signal);
  font-weight: 600;
  text-transform: uppercase;
}
</style>
