<script setup lang="ts">
import { Lock, Menu } from '@lucide/vue'
import { ElDrawer } from 'element-plus'
import { computed, ref, useTemplateRef, watch } from 'vue'
import { RouterLink, RouterView, useRoute } from 'vue-router'
import EmptyState from '../components/EmptyState.vue'
import OutdatedNotice from '../components/OutdatedNotice.vue'
import { useSession } from '../session'
import { useSite } from '../site'
import { t } from './messages'
import { useNavigation } from './navigation'
import PreferenceButtons from './PreferenceButtons.vue'
import SideBar from './SideBar.vue'
import SiteFooter from './SiteFooter.vue'
import SiteLogo from './SiteLogo.vue'

defineProps<{
  /** Shown under the account's name. */
  caption?: string
  /** For consoles with wide tables. */
  wide?: boolean
  /** Added to the notice that the page is out of date. */
  outdatedNote?: string
}>()
defineEmits<{ languageChosen: [] }>()
defineSlots<{ bar?: () => unknown; banner?: () => unknown }>()

const route = useRoute()
const session = useSession()
const site = useSite()
const entries = useNavigation()
const tabs = computed(() => entries.value.filter((entry) => entry.tab).slice(0, 4))
const menuOpen = ref(false)
const main = useTemplateRef('main')

// Keyboards and screen readers start again at the new page's top.
watch(
  () => route.path,
  () => main.value?.focus({ preventScroll: true }),
  { flush: 'post' },
)
</script>

<template>
  <div class="shell" :class="{ wide }">
    <a class="skip" href="#main" @click.prevent="main?.focus()">{{ t('skip') }}</a>
    <aside><SideBar :caption /></aside>
    <div class="column">
      <header>
        <SiteLogo :height="28" :alt="site.look?.name" />
        <div class="row own"><slot name="bar" /></div>
        <PreferenceButtons @language-chosen="$emit('languageChosen')" />
      </header>
      <main id="main" ref="main" class="stack" tabindex="-1">
        <OutdatedNotice :note="outdatedNote" class="outdated" />
        <slot name="banner" />
        <RouterView v-if="session.may(route.meta.page?.roles)" :key="route.path" />
        <EmptyState v-else :icon="Lock" :title="t('forbidden')">
          <RouterLink to="/">{{ t('home') }}</RouterLink>
        </EmptyState>
      </main>
      <SiteFooter class="foot" />
    </div>
    <nav class="tabs" :aria-label="t('shortcuts')">
      <RouterLink v-for="tab in tabs" :key="tab.path" :to="tab.path" :aria-current="tab.current ? 'page' : undefined">
        <component :is="tab.icon" :size="21" />
        <i v-if="tab.count" />
        {{ tab.label }}
      </RouterLink>
      <button type="button" aria-haspopup="dialog" @click="menuOpen = true">
        <Menu :size="21" />
        {{ t('more') }}
      </button>
    </nav>
    <ElDrawer
      v-model="menuOpen"
      :title="t('navigation')"
      :with-header="false"
      size="272px"
      body-class="flush"
      destroy-on-close
    >
      <SideBar :caption @navigate="menuOpen = false" />
    </ElDrawer>
  </div>
</template>

<style scoped>
.shell {
  --page-width: 1160px;
  --gutter: 32px;
}
.wide {
  --page-width: 1520px;
}
aside {
  position: fixed;
  inset: 0 auto 0 0;
  width: 236px;
}
.column {
  display: grid;
  grid-template: auto 1fr / minmax(0, 1fr);
  min-height: 100dvh;
  margin-left: 236px;
}
header {
  position: sticky;
  top: 0;
  z-index: 10;
  display: flex;
  align-items: center;
  gap: 8px;
  height: 56px;
  padding: 0 calc(var(--gutter) - 8px) 0 var(--gutter);
  border-bottom: 1px solid var(--line);
  background: var(--page);
}
.own {
  flex: 1;
  flex-wrap: nowrap;
  justify-content: flex-end;
  min-width: 0;
}
main {
  width: 100%;
  max-width: var(--page-width);
  margin: 0 auto;
  padding: 28px var(--gutter) 56px;
  outline: none;
}
.foot {
  padding: 0 var(--gutter) 16px;
}
.outdated {
  position: sticky;
  top: 64px;
  z-index: 9;
}
.skip {
  position: fixed;
  top: -60px;
  left: 12px;
  z-index: 20;
  padding: 8px 14px;
  border-radius: var(--radius-small);
  background: var(--surface);
}
.skip:focus {
  top: 12px;
}
header img,
.tabs {
  display: none;
}

@media (max-width: 900px) {
  .shell {
    --gutter: 16px;
  }
  aside {
    display: none;
  }
  .column {
    margin: 0;
    padding-bottom: 72px;
  }
  header img {
    display: block;
    flex-shrink: 1000; /* A wide logo gives way to a long balance. */
    min-width: 28px;
  }
  .own {
    flex-basis: auto;
  }
  main {
    padding-block: 18px 24px;
  }
  .tabs {
    position: fixed;
    inset: auto 0 0;
    z-index: 10;
    display: flex;
    padding-bottom: env(safe-area-inset-bottom);
    border-top: 1px solid var(--line);
    background: var(--surface);
  }
  .tabs > * {
    position: relative;
    display: grid;
    flex: 1;
    justify-items: center;
    gap: 2px;
    padding: 9px 0 6px;
    border: 0;
    background: none;
    color: var(--text-muted);
    font: inherit;
    font-size: 11px;
    text-decoration: none;
  }
  .tabs [aria-current] {
    color: var(--brand);
    font-weight: 600;
  }
  .tabs i {
    position: absolute;
    top: 7px;
    left: calc(50% + 7px);
    width: 8px;
    height: 8px;
    border-radius: 50%;
    background: var(--danger);
  }
}
</style>
